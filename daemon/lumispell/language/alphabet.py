"""The symbols that a model can write, and the rule that reduces any text to them."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from lumispell.core.errors import InputError
from lumispell.core.symbols import END
from lumispell.language.folders import LANGUAGES, base_language, language_for

DIGITS = "0123456789"
# With the digits and punctuation, a symbol then still fits in one byte of a model file.
MOST_LETTERS = 100

_APOSTROPHES = "'’‘ʼ`´"
_LANGUAGE_CODE = re.compile(r"[a-z]{2,3}(-[a-z0-9]{1,12}){0,3}")
LETTERS = {code: language_for(code).letters for code in LANGUAGES}


@dataclass(frozen=True, slots=True)
class Alphabet:
    """The symbols of one language that a model predicts and a speller can write."""

    language: str
    """A code that the speech synthesiser knows, such as `en`."""
    letters: str
    """Lower case, in the order in which they are shown."""
    extras: str = DIGITS + ".,?!'"
    """Digits and punctuation, which are always possible and never likely."""

    @property
    def symbols(self) -> str:
        return self.letters + " " + self.extras + END

    @property
    def learnt(self) -> str:
        """The symbols whose probabilities come from text."""
        return self.letters + " " + END

    def lowered(self, text: str) -> str:
        """In lower case by this language's own rules, and composed."""
        return _lowered(text, self.letters)

    def normalise(self, text: str) -> str:
        """Lower case, with apostrophes dropped and any other run of non-letters as one space.

        A letter from outside the alphabet loses its accent: café is cafe in English.
        """
        lowered = self.lowered(text)
        folded = _outside(self.letters).sub(lambda found: _fold(found[0], self.letters), lowered)
        return " ".join(folded.split())


def alphabet_for(language: str, letters: str | None = None) -> Alphabet:
    """A checked alphabet. A language in `LETTERS`, or a dialect of one, needs no `letters`."""
    code = language.strip().lower().replace("_", "-")
    if not _LANGUAGE_CODE.fullmatch(code):
        raise InputError(f"'{language}' is not a language code; give one such as en, de or pt-br")
    if letters is None:
        letters = LETTERS.get(base_language(code))
        if letters is None:
            raise InputError(f"the letters of '{code}' are not built in; list them with --letters")
    listed = _lowered(letters, letters)
    distinct = "".join(dict.fromkeys(re.sub(r"[\s,]", "", listed)))
    for letter in distinct:
        if unicodedata.category(letter)[0] not in "LM" or letter in _APOSTROPHES:
            raise InputError(
                f"{letter!r} is not a letter; leave out digits and punctuation, which are built in"
            )
    if not 2 <= len(distinct) <= MOST_LETTERS:
        raise InputError(f"an alphabet has 2 to {MOST_LETTERS} letters, not {len(distinct)}")
    return Alphabet(code, distinct)


def _lowered(text: str, letters: str) -> str:
    """Turkish, and any alphabet that has its dotless ı, pairs I with ı and İ with i."""
    if "ı" in letters or {"I", "İ"} <= set(letters):
        text = unicodedata.normalize("NFC", text).replace("İ", "i").replace("I", "ı")
    return unicodedata.normalize("NFC", text.lower())


@lru_cache(maxsize=8)
def _outside(letters: str) -> re.Pattern[str]:
    return re.compile(f"[^{re.escape(letters)} ]")


@lru_cache(maxsize=512)
def _fold(character: str, letters: str) -> str:
    """What stands for a character that is not among `letters`."""
    category = unicodedata.category(character)
    is_invisible = category == "Cf" and character != "\N{ZERO WIDTH SPACE}"
    if character in _APOSTROPHES or category == "Mn" or is_invisible:
        return ""
    if category not in ("Ll", "Lu", "Lo"):
        return " "
    parts = unicodedata.normalize("NFKD", character).casefold()
    parts = parts.replace("œ", "oe").replace("æ", "ae")
    return "".join(part for part in parts if part in letters) or " "
