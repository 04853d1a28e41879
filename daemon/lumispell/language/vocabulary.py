"""Tells a real word from a run of letters that a model merely finds likely."""

import mmap
from collections import Counter
from collections.abc import Iterable
from functools import cache

from lumispell.language.folders import FOLDER, LANGUAGES, base_language
from lumispell.language.predictor import Predictor

FILE_NAME = "words.txt"

_LEAST_COUNT = 2
"""Occurrences in the training text. Most misprints occur only once."""
_LEAST_COUNT_IF_SHORT = {1: 300, 2: 100, 3: 10}
"""By length. Initials, abbreviations and the "th" of "4th" are frequent, and are not words."""


def is_real_word(word: str, predictor: Predictor) -> bool:
    """Whether `word` is in its language's list, or among the words that this person uses."""
    word = predictor.alphabet.normalise(word)
    if _is_listed(word.encode(), _word_list(base_language(predictor.alphabet.language))):
        return True
    has_written = getattr(predictor, "has_written", None)
    return bool(has_written and has_written(word))


def word_list_of(lines: Iterable[str]) -> bytes:
    """The content of a language's list, from normalised lines: one word a line, in byte order."""
    counts = Counter(word for line in lines for word in line.split())
    words = sorted(
        word.encode()
        for word, count in counts.items()
        if count >= _LEAST_COUNT_IF_SHORT.get(len(word), _LEAST_COUNT)
    )
    return b"".join(word + b"\n" for word in words)


@cache
def _word_list(language: str) -> bytes | mmap.mmap:
    """Mapped, since as a set of strings it would take several megabytes."""
    path = FOLDER / language / FILE_NAME
    if language not in LANGUAGES or not path.exists() or not path.stat().st_size:
        return b""
    with path.open("rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


def _is_listed(word: bytes, listed: bytes | mmap.mmap) -> bool:
    low, high = 0, len(listed)
    while low < high:
        start = listed.rfind(b"\n", 0, (low + high) // 2) + 1
        end = listed.find(b"\n", start)
        end = len(listed) if end < 0 else end
        if listed[start:end] == word:
            return True
        low, high = (end + 1, high) if listed[start:end] < word else (low, start)
    return False
