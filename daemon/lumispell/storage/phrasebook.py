"""Lists of phrases and names as a carer types them, with categories and marks of urgency."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lumispell.core.errors import InputError
from lumispell.storage.textfile import UNREADABLE

MOST_LISTED = 200
"""Phrases or names: far more than anyone can page through by EEG."""
LONGEST_LISTED = 200
"""Characters, which is about what a small screen can show."""

_LONGEST_CATEGORY = 30
"""Characters. A category is the label of one light."""
_CATEGORY, _URGENT, _LITERAL = "#", "!", "\\"


@dataclass(frozen=True)
class Category:
    """A name in the menu, and the phrases under it."""

    name: str
    phrases: tuple[str, ...] = ()


@dataclass(frozen=True)
class Phrasebook:
    """What is known of the phrases beyond their texts, which are with the preferences."""

    urgent: tuple[str, ...] = ()
    categories: tuple[Category, ...] = ()

    @property
    def category_of(self) -> dict[str, str]:
        """By phrase. A phrase that is in no category is left out."""
        return {phrase: group.name for group in self.categories for phrase in group.phrases}


def one_line(text: str) -> str:
    """One line of printable characters."""
    printable = "".join(filter(str.isprintable, " ".join(text.split())))
    return unicodedata.normalize("NFC", " ".join(printable.split()))


def read_list(lines: Sequence[str]) -> tuple[str, ...]:
    """Each line as it stands, without blank lines and repeats. An error names its line."""
    texts: dict[str, int] = {}
    for number, line in _numbered(lines):
        _add(texts, line, number)
    return tuple(texts)


def read_phrasebook(lines: Sequence[str]) -> tuple[tuple[str, ...], Phrasebook]:
    """The phrases in order, and their marks. An error names its line.

    `# Name` begins a category, and `#` alone ends it. `!` marks a phrase as urgent. After `\\`,
    either is part of the phrase.
    """
    texts: dict[str, int] = {}
    urgent, groups, headings, category = [], dict[str, list[str]](), dict[str, int](), ""
    for number, line in _numbered(lines):
        if line.startswith(_CATEGORY):
            category = line.lstrip(f"{_CATEGORY} ")
            if len(category) > _LONGEST_CATEGORY:
                raise _at(number, f"a category's name may have {_LONGEST_CATEGORY} characters")
            headings.setdefault(category, number)
            continue
        text = line.lstrip(f"{_URGENT} ").removeprefix(_LITERAL).strip()
        if not text:
            raise _at(number, "there is a mark and no phrase; write the phrase after it")
        if text in texts:
            raise _at(number, f"this phrase is on line {texts[text]} too; keep one")
        _add(texts, text, number)
        groups.setdefault(category, []).append(text)
        if line.startswith(_URGENT):
            urgent.append(text)
    for name, number in headings.items():
        if name and name not in groups:
            raise _at(number, "this category has no phrase; add one under it, or remove it")
    categories = tuple(Category(name, tuple(group)) for name, group in groups.items() if name)
    return tuple(texts), Phrasebook(tuple(urgent), categories)


def phrasebook_lines(phrases: Sequence[str], book: Phrasebook) -> list[str]:
    """What `read_phrasebook` reads back as the same."""
    lines, category, category_of = [], "", book.category_of
    for text in phrases:
        if category_of.get(text, "") != category:
            category = category_of.get(text, "")
            lines.append(f"{_CATEGORY} {category}".strip())
        literal = _LITERAL + text if text.startswith((_CATEGORY, _URGENT, _LITERAL)) else text
        lines.append(f"{_URGENT} {literal}" if text in book.urgent else literal)
    return lines


def _numbered(lines: Sequence[str]) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(lines, 1):
        if UNREADABLE in line:
            raise _at(number, "a character was lost on the way here; type that word again")
        if tidy := one_line(line):
            yield number, tidy


def _add(texts: dict[str, int], text: str, number: int) -> None:
    if len(text) > LONGEST_LISTED:
        raise _at(number, f"it has {len(text)} characters; shorten it to {LONGEST_LISTED}")
    texts.setdefault(text, number)
    if len(texts) > MOST_LISTED:
        raise _at(number, f"a list may have {MOST_LISTED} entries; shorten the list")


def _at(number: int, cause: str) -> InputError:
    return InputError(f"line {number}: {cause}")
