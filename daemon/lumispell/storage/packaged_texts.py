"""Reads the lines that a packaged language model is made from."""

import re
from pathlib import Path
from typing import NamedTuple

from lumispell.language.alphabet import alphabet_for
from lumispell.storage.corpus import read_lines

# Tatoeba's contributors call nearly everyone by these names.
_STOCK_NAME = re.compile(r"\b(tom|mary|maria|maría)s?\b")
_KEEP_ONE_STOCK_LINE_IN = 20
"""A judgement: the names stay known, and are no longer the likeliest words."""


class PackagedTexts(NamedTuple):
    """The texts from which a packaged language model is built."""

    lines: list[str]
    examples: list[str]


def read_packaged_texts(folder: Path, language: str) -> PackagedTexts:
    def read(name: str) -> list[str]:
        return read_lines(folder / language / f"{name}.txt", alphabet_for(language))

    tatoeba = [
        line
        for number, line in enumerate(read("tatoeba"))
        if number % _KEEP_ONE_STOCK_LINE_IN == 0 or not _STOCK_NAME.search(line)
    ]
    # Repeats in the general text come from translation. Those in the examples show what is common.
    lines = list(dict.fromkeys([*tatoeba, *read("commonvoice")]))
    return PackagedTexts(lines, read("aac-train") if language == "en" else [])
