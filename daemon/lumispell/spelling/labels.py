"""What the options look like on a screen or a card."""

from dataclasses import dataclass
from itertools import groupby

from lumispell.core.question import Key, Meaning, Option
from lumispell.core.symbols import DELETE, END, MENU
from lumispell.language.alphabet import DIGITS, Alphabet
from lumispell.language.folders import Texts

# ß has no single capital in most fonts, and SS would read as two letters.
_GLYPHS = {" ": "␣", DELETE: "⌫", END: "✓", MENU: "☰", "ß": "ß"}
_SHORTEST_SPAN = 3
"""Symbols. Two are quicker to read as they are than with a dash between."""

OUT_OF_USE = Option("")


@dataclass(frozen=True)
class LabelTexts(Texts):
    """The words of a question: options that are not symbols, the names of signs, and the rule."""

    SECTION = "labels"

    other: str = "OTHER"
    back: str = "BACK"
    delete: str = "delete"
    space: str = "space"
    end: str = "finish"
    menu: str = "menu"
    instruction: str = "Look at the light of your word or next letter. If the text is wrong: ⌫"
    flash_instruction: str = "Count the flashes of your word or next letter, or of # if it is dim."
    matrix_instruction: str = "Count the flashes of your next letter. # brings more symbols."
    grid_instruction: str = "Look at the arrows to move to your next letter, and then choose it."
    letter_instruction: str = "Look at the light of your next letter. If the text is wrong: ⌫"


def written_symbols(alphabet: Alphabet) -> str:
    """Every symbol of text, in the order shown: letters, space, punctuation, digits."""
    return alphabet.letters + " " + "".join(sorted(alphabet.extras, key=str.isdigit))


def glyphs(text: str) -> str:
    return "".join(_GLYPHS.get(symbol) or symbol.upper() for symbol in text)


def key_row(symbols: str, alphabet: Alphabet) -> tuple[Key, ...]:
    """A key for each of `symbols`, but one for all punctuation and one for all digits."""
    texts = LabelTexts.of(alphabet.language)
    names = {DELETE: texts.delete, " ": texts.space, END: texts.end, MENU: texts.menu}

    def label_of(symbol: str) -> str:
        if symbol in alphabet.extras:
            return "123" if symbol in DIGITS else ".,?"
        return glyphs(symbol)

    keys = ((label, "".join(members)) for label, members in groupby(symbols, label_of))
    return tuple(Key(label, members, names.get(members, "")) for label, members in keys)


def run_label(symbols: str, alphabet: Alphabet) -> str:
    """Such as `⌫ A–F` or `W–Z ÄÖÜß ␣ .,?!' 0–9`. A screen may break the line at any blank.

    Letters that come after Z are spelt out, since nobody knows their order.
    """
    ordered = "".join(alphabet.letters.partition("z")[:2])

    def part_of(numbered: tuple[int, str]) -> tuple[str, int | None]:
        """The same for neighbours that are shown together. A number marks an unbroken series."""
        at, symbol = numbered
        for series in (ordered, DIGITS):
            if symbol in series:
                return series, series.index(symbol) - at
        kinds = (alphabet.letters, alphabet.extras, symbol)
        return next(kind for kind in kinds if symbol in kind), None

    parts = []
    for (_, offset), members in groupby(enumerate(symbols), part_of):
        shown = [glyphs(symbol) for _, symbol in members]
        if offset is not None and len(shown) >= _SHORTEST_SPAN:
            parts.append(f"{shown[0]}–{shown[-1]}")
        else:
            parts.append(("" if offset is None else " ").join(shown))
    return " ".join(parts)


def run_option(symbols: str, alphabet: Alphabet) -> Option:
    if len(symbols) == 1:
        return Option(glyphs(symbols), Meaning.ITEM, (symbols,))
    return Option(run_label(symbols, alphabet), Meaning.RANGE, tuple(symbols))


def other_option(alphabet: Alphabet) -> Option:
    return Option(LabelTexts.of(alphabet.language).other, Meaning.OTHER)


def back_option(alphabet: Alphabet) -> Option:
    return Option(LabelTexts.of(alphabet.language).back, Meaning.OTHER)
