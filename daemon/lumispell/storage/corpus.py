"""Reads a text file of one message a line, to train on or to spell."""

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from lumispell.core.errors import InputError
from lumispell.language.alphabet import Alphabet
from lumispell.storage.textfile import MEGABYTE, read_text

MOST_BYTES = 32 * MEGABYTE
"""A judgement: some dozens of novels, which bounds the time and memory of training."""

_FORMATTED = re.compile(r"\s*(\{\\rtf|%PDF-|<!doctype html|<html|<\?xml)", re.IGNORECASE)
_SENTENCE_END = re.compile(r"(?<=[.?!])\s")
_LONGEST_MESSAGE = 200
"""Characters. A longer line is a paragraph, and is split into sentences."""
_NOTABLE_SHARE = 0.003
"""Of all letters. A judgement: a foreign name stays below it, and another language does not."""


class TrainingText(NamedTuple):
    """A user's text file, made ready for training a language model."""

    lines: list[str]
    missing_letters: str
    """Those that the text uses and the alphabet lacks, commonest first, if they are not rare."""


def read_lines(path: Path, alphabet: Alphabet) -> list[str]:
    """The normalised lines that have any letters."""
    return _normalised(_read_plain(path).splitlines(), path, alphabet)


def read_training_text(path: Path, alphabet: Alphabet) -> TrainingText:
    """As `read_lines`, but a paragraph of prose counts as one message a sentence."""
    text = _read_plain(path)
    messages = (
        message
        for line in text.splitlines()
        for message in (_SENTENCE_END.split(line) if len(line) > _LONGEST_MESSAGE else [line])
    )
    return TrainingText(_normalised(messages, path, alphabet), _missing_letters(text, alphabet))


def _read_plain(path: Path) -> str:
    text = read_text(path, "text file", MOST_BYTES)
    if _FORMATTED.match(text):
        raise InputError(f"{path} is a formatted document; save it as plain text (.txt)")
    return text


def _normalised(lines: Iterable[str], path: Path, alphabet: Alphabet) -> list[str]:
    kept = [line for line in map(alphabet.normalise, lines) if line]
    if not kept:
        raise InputError(
            f"{path} has no words in the letters of '{alphabet.language}'; "
            "give plain text in that language, one message a line"
        )
    return kept


def _missing_letters(text: str, alphabet: Alphabet) -> str:
    characters = Counter(alphabet.lowered(text))
    letters = {letter: count for letter, count in characters.most_common() if letter.isalpha()}
    missing = [letter for letter in letters if letter not in alphabet.letters]
    is_notable = sum(letters[letter] for letter in missing) > _NOTABLE_SHARE * sum(letters.values())
    return "".join(missing) if is_notable else ""
