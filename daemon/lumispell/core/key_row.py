"""Where each target's symbols lie in a question's row of keys, for every screen that shows it."""

from typing import NamedTuple

from lumispell.core.question import Meaning, Option, Question


class Span(NamedTuple):
    """The stretch of the row that leads to one target. Key k lies from k to k + 1.

    A key that holds several symbols, such as the digits, can be shared among targets.
    """

    target: int
    start: float
    end: float


class Caption(NamedTuple):
    """An option's label as it is shown beside its light."""

    main: str
    """Its word or its letters."""
    named: tuple[tuple[str, str], ...] = ()
    """The sign and the name of each of its keys that is not self-explanatory."""


def spans(question: Question) -> list[Span]:
    """In the order of the row. Words, and the target that means "other", have none."""
    places = {
        symbol: (number + at / len(key.symbols), number + (at + 1) / len(key.symbols))
        for number, key in enumerate(question.row)
        for at, symbol in enumerate(key.symbols)
    }
    found = []
    for target, option in enumerate(question.options):
        if own := [places[each] for each in option.continuations if each in places]:
            found.append(Span(target, min(own)[0], max(own)[1]))
    return sorted(found, key=lambda span: span.start)


def is_word(option: Option) -> bool:
    """Whether the option completes a word."""
    return option.meaning is Meaning.ITEM and len(min(option.continuations, default="")) > 1


def caption(option: Option, question: Question) -> Caption:
    """It leaves out a whole key of punctuation or digits, which the row shows well enough."""
    if not question.row or is_word(option):
        return Caption(option.label)
    names = {key.label: key.name for key in question.row if key.name}
    groups = (key.symbols for key in question.row if len(key.symbols) > 1)
    whole = "".join(group for group in groups if set(group) <= set(option.continuations))
    parts = option.label.split()
    named = tuple((part, names[part]) for part in parts if part in names)
    main = " ".join(part for part in parts if part not in names and part[0] not in whole)
    return Caption(main, named) if main or named else Caption(option.label)
