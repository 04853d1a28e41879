"""A question: what each target means at this moment."""

from dataclasses import dataclass
from enum import StrEnum

from lumispell.core.arrays import Floats
from lumispell.core.symbols import DELETE, MENU


class Meaning(StrEnum):
    """The kind of thing that an option stands for."""

    RANGE = "range"
    """Any of several next symbols."""
    ITEM = "item"
    """One symbol, one word completion, or delete."""
    OTHER = "other"
    """None of the other options: also `#` in a flash set, and `back` in a menu."""
    ACTION = "action"
    """A bedside action or a cursor move."""


class Arrangement(StrEnum):
    """How a question's targets are laid out."""

    LINE = "line"
    """Side by side, or one above another, as the display's layout says."""
    MATRIX = "matrix"
    HEXAGONS = "hexagons"
    KEYBOARD = "keyboard"
    """Keys in fixed cells, with words in the top row and actions at the side."""


@dataclass(frozen=True, slots=True)
class Option:
    """One target's meaning. The person takes the option with the longest matching continuation.

    With no match they take the one that means `OTHER`. If the text on show is wrong, the
    continuation that they want is `DELETE`.
    """

    label: str
    """What is shown. An empty label is a target that is out of use for this question."""
    meaning: Meaning = Meaning.ITEM
    continuations: tuple[str, ...] = ()
    """The strings that may follow the text on show. For a bedside action, its name."""
    cell: tuple[int, int] | None = None
    """Row and column, in a matrix or a keyboard."""


@dataclass(frozen=True, slots=True)
class SymbolGrid:
    """Symbols in fixed places that are shown behind or beside the options."""

    rows: tuple[tuple[str, ...], ...]
    cursor: tuple[int, int] | None = None


@dataclass(frozen=True, slots=True)
class Key:
    """One place in the row of symbols. It is the same in every question."""

    label: str
    symbols: str
    name: str = ""
    """What it does, where its label is a sign that a newcomer would not know."""


@dataclass(frozen=True, slots=True, eq=False)
class Question:
    """The options that the person chooses among, one for each target."""

    options: tuple[Option, ...]
    prior: Floats
    """The probability that the person wants each option. Zero for a target out of use."""
    arrangement: Arrangement = Arrangement.LINE
    board: SymbolGrid | None = None
    groups: tuple[tuple[int, ...], ...] = ()
    """Options that flash together. Empty means one at a time."""
    heading: int | None = None
    """The hexagon at which the arrow starts. None is the top one."""
    row: tuple[Key, ...] = ()
    """Every symbol in order, from which a screen leads the eye to each one's target."""
    instruction: str = ""
    """How to answer, shown where there is no prompt."""


def target_for(question: Question, shown: str, wanted: str) -> int | None:
    """The target that someone who wants to write `wanted` attends to, if there is one.

    If `wanted` ends in MENU, they make for the menu whatever is shown.
    """
    rest = wanted[len(shown) :] if wanted.startswith(shown) else DELETE
    if wanted.endswith(MENU):
        rest = MENU
    best, longest = None, 0
    for target, option in enumerate(question.options):
        if option.meaning is Meaning.OTHER and longest == 0:
            best = target
        if option.meaning is Meaning.ACTION and question.arrangement is Arrangement.KEYBOARD:
            continue
        for continuation in option.continuations:
            if len(continuation) > longest and rest.startswith(continuation):
                best, longest = target, len(continuation)
    return best
