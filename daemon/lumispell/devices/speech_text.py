"""Makes any text fit to hand to a speech synthesiser."""

import re
import unicodedata
from dataclasses import dataclass

from lumispell.language.folders import Texts

_LONGEST_TEXT = 2000
"""Characters: some minutes of speech, and longer than any message."""
_LONGEST_PICO_WORD = 40
"""Characters. Pico passes over a very long number without a sound."""
# espeak-ng reads [[...]] as phonemes.
_NO_MARKUP = str.maketrans("[]", "()")
_TYPOGRAPHY = str.maketrans("‘’‚“”„–—", "'''\"\"\"--")
_JOINERS = "\u200d\ufe0e\ufe0f"
"""They shape an emoji, and have no sound of their own to lose."""
_MARKS = {
    " ": "space",
    ".": "full_stop",
    ",": "comma",
    "?": "question_mark",
    "!": "exclamation_mark",
    "'": "apostrophe",
    '"': "quotation_mark",
    "-": "hyphen",
    ":": "colon",
    ";": "semicolon",
    "¿": "opening_question_mark",
    "¡": "opening_exclamation_mark",
}


@dataclass(frozen=True)
class SpeechTexts(Texts):
    """The language's Pico voice, which is empty if it has none, and the name of each mark."""

    SECTION = "speech"

    pico_voice: str = "en-GB"
    space: str = "space"
    full_stop: str = "full stop"
    comma: str = "comma"
    question_mark: str = "question mark"
    exclamation_mark: str = "exclamation mark"
    apostrophe: str = "apostrophe"
    quotation_mark: str = "quotation mark"
    hyphen: str = "hyphen"
    colon: str = "colon"
    semicolon: str = "semicolon"
    opening_question_mark: str = "opening question mark"
    opening_exclamation_mark: str = "opening exclamation mark"


def speakable(text: str) -> str:
    """The text without anything that a synthesiser would obey in place of saying it."""
    plain = unicodedata.normalize("NFC", text[:_LONGEST_TEXT]).translate(_NO_MARKUP)
    return "".join(character if character.isprintable() else " " for character in plain)


def with_marks_named(text: str, language: str) -> str:
    """Punctuation that stands alone has no sound, so it is said by name. A sentence's is left."""
    names = SpeechTexts.of(language)

    def named(word: str) -> str:
        if not word or not set(word) <= _MARKS.keys():
            return word
        return " ".join(getattr(names, _MARKS[mark]) for mark in word)

    if text == " " or not any(map(str.isalnum, text)):
        return " ".join(map(named, [text] if text == " " else text.split()))
    # The echo of a mark that a space has followed, such as ". space".
    first, gap, rest = text.partition(" ")
    return (named(first) if len(first) == 1 and first != "-" else first) + gap + rest


def for_pico(text: str) -> str | None:
    """The text as Pico can say it, or None if it would leave out words that espeak-ng says."""
    text = text.translate(_TYPOGRAPHY)
    foreign = any(character.isalnum() and ord(character) > 0xFF for character in text)
    too_long = re.search(rf"\S{{{_LONGEST_PICO_WORD + 1}}}", text)
    return None if foreign or too_long else text


def unspeakable(text: str) -> str:
    """Each character that may be left unsaid or only spelt out, such as an emoji, once."""
    letters = unicodedata.normalize("NFC", text)
    return "".join(dict.fromkeys(each for each in letters if not _is_said(each)))


def _is_said(character: str) -> bool:
    if character.isspace() or character in _JOINERS:
        return True
    is_latin = unicodedata.name(character, "").startswith("LATIN") and character.isalpha()
    is_plain = ord(character) <= 0xFF or character in "‘’‚“”„–—…€"
    return character.isprintable() and (is_plain or is_latin)
