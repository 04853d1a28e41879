"""Counts every sequence of symbols in rows of lines, one length at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lumispell.core.arrays import Floats
from lumispell.core.symbols import END
from lumispell.language.alphabet import Alphabet

Indices = NDArray[np.int32]

MOST_SEQUENCES = 30_000_000
"""Once there are this many, no longer ones are counted. That bounds the memory used."""
# Entries. Above this, sorting takes less memory than a table of every key.
_LARGEST_TABLE = 1 << 28


@dataclass(frozen=True)
class Grams:
    """The distinct sequences of one length, sorted. `context` and `suffix` index the shorter."""

    context: Indices
    """The sequence without its last symbol."""
    suffix: Indices
    """The sequence without its first symbol."""
    symbol: NDArray[np.uint8]
    """The last symbol."""
    counts: Indices
    """Occurrences, (rows, sequences)."""
    word_edges: NDArray[np.uint8]
    """Of each shorter sequence: 2 if it starts with a space or END, plus 1 if it ends with one."""


def count_grams(rows: Sequence[Sequence[str]], alphabet: Alphabet, order: int) -> Iterator[Grams]:
    """Sequences of 1 to `order` + 1 symbols. END also starts a line, and none reaches across it."""
    size = len(alphabet.learnt)
    end = alphabet.learnt.index(END)
    parts = [_encode(END.join([*lines, ""]), alphabet) for lines in rows]
    codes = np.concatenate([np.array([end], np.uint8), *parts])
    row_of = np.repeat(np.arange(len(parts), dtype=np.uint8), [len(part) for part in parts])

    def tally(found: Indices, positions: Indices, total: int) -> Indices:
        cells = row_of[positions - 1].astype(np.int64) * total + found
        return np.bincount(cells, minlength=len(parts) * total).reshape(-1, total).astype(np.int32)

    positions = np.arange(1, len(codes), dtype=np.int32)
    ending_at = codes.astype(np.int32)
    root = np.zeros(size, np.int32)
    counts = tally(ending_at[1:], positions, size)
    yield Grams(root, root, np.arange(size, dtype=np.uint8), counts, np.zeros(1, np.uint8))
    is_gap = np.array([symbol in (" ", END) for symbol in alphabet.learnt], np.uint8)
    word_edges = 3 * is_gap
    sequences = size
    for length in range(2, order + 2):
        if length > 2:
            positions = positions[codes[positions - length + 2] != end]
        if not len(positions) or sequences >= MOST_SEQUENCES:
            return
        keys = ending_at[positions - 1].astype(np.int64) * size + codes[positions]
        distinct, found = _rank(keys)
        sequences += len(distinct)
        suffix = np.empty(len(distinct), np.int32)
        suffix[found] = ending_at[positions]
        ending_at[positions] = found
        context, symbol = np.divmod(distinct, size)
        counts = tally(found, positions, len(distinct))
        yield Grams(context.astype(np.int32), suffix, symbol.astype(np.uint8), counts, word_edges)
        word_edges = (word_edges[context] & 2 | is_gap[symbol]).astype(np.uint8)


def sum_by(groups: Indices, values: ArrayLike, size: int = 0) -> Floats:
    """The sum of `values` in each group, for at least `size` groups."""
    return np.asarray(np.bincount(groups, values, size), np.float64)


def _encode(text: str, alphabet: Alphabet) -> NDArray[np.uint8]:
    strangers = set(text) - set(alphabet.learnt)
    if strangers:
        raise ValueError(f"lines must be normalised, but contain {sorted(strangers)}")
    table = {ord(symbol): code for code, symbol in enumerate(alphabet.learnt)}
    return np.frombuffer(text.translate(table).encode("latin-1"), np.uint8)


def _rank(keys: NDArray[np.int64]) -> tuple[NDArray[np.int64], Indices]:
    """As `np.unique(keys, return_inverse=True)`, but without a sort where a table will do."""
    if keys.max() >= _LARGEST_TABLE:
        distinct, found = np.unique(keys, return_inverse=True)
        return distinct, found.astype(np.int32)
    present = np.zeros(keys.max() + 1, np.bool_)
    present[keys] = True
    distinct = np.flatnonzero(present)
    ranks = np.empty(len(present), np.int32)
    ranks[distinct] = np.arange(len(distinct), dtype=np.int32)
    return distinct, ranks[keys]
