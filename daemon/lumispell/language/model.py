"""Predicts from a model file, read where it lies in memory."""

import math
import mmap
import stat
from dataclasses import dataclass
from functools import lru_cache
from io import BytesIO
from pathlib import Path

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.core.symbols import END
from lumispell.language.alphabet import Alphabet
from lumispell.language.extras import LastSymbol, ending, plain_context, spread
from lumispell.language.model_file import BLOCK, NEUTRAL_WEIGHT, WEIGHT_STEP, ModelLayout, check
from lumispell.language.offensive import is_offensive

# Entries: a few questions' worth of contexts. Both caches are bounded to keep memory flat.
CACHED_PREDICTIONS = 128
CACHED_STEPS = 512

_FACTORS = [math.exp(WEIGHT_STEP * (weight - NEUTRAL_WEIGHT)) for weight in range(256)]


@dataclass(slots=True)
class _Context:
    """A node with children, which are the symbols that it makes more or less likely."""

    first_child: int
    symbols: bytes
    odds: list[float]
    """Of each learnt symbol: the product of its factors here and in every shorter context."""
    shorter: "_Context | None"
    length: int


class PpmModel:
    """Predicts the next symbol by PPM with blending, from a memory-mapped model file.

    A `Predictor`. The arrays that it returns are shared, and so read-only.
    """

    def __init__(self, data: bytes | mmap.mmap, layout: ModelLayout) -> None:
        header = layout.header
        self._data = data
        self._layout = layout
        self._order = header.order
        self._first_children = layout.first_children.data
        self._codes = {symbol: code for code, symbol in enumerate(header.alphabet.learnt)}
        self._spreads = {
            after: spread(header.alphabet, after, header.uniform) for after in LastSymbol
        }
        self._empty = _Context(0, b"", [1.0] * len(self._codes), None, -1)
        self._root = self._extend(0, self._empty, 0)
        self._steps: dict[int, _Context] = {}
        self._window = max(header.order, 2)
        self._predict_after = lru_cache(CACHED_PREDICTIONS)(self._compute)

    @property
    def alphabet(self) -> Alphabet:
        return self._layout.header.alphabet

    @property
    def data(self) -> bytes:
        """The content of the model's file."""
        return bytes(self._data)

    def predict(self, message: str) -> Floats:
        return self._predict_after(message[-self._window :])

    def may_complete(self, word: str) -> bool:
        parts = self.alphabet.normalise(word).split()
        return not any(is_offensive(part, self.alphabet.language) for part in parts)

    def _compute(self, tail: str) -> Floats:
        context, steps = self._root, self._steps
        for symbol in plain_context(tail if len(tail) == self._window else END + tail):
            code = self._codes.get(symbol)
            if code is None:
                context = self._root
            else:
                context = steps.get(context.first_child << 8 | code) or self._step(context, code)
        prediction: Floats = np.array(context.odds).dot(self._spreads[ending(tail)])
        prediction /= sum(context.odds)
        prediction.setflags(write=False)
        return prediction

    def _step(self, context: _Context, code: int) -> _Context:
        """The longest known context that ends with `context` and then the symbol `code`."""
        if context.shorter is None:
            return self._root
        key = context.first_child << 8 | code
        found = self._steps.get(key)
        if found is None:
            found = self._step(context.shorter, code)
            place = context.symbols.find(code)
            if place >= 0 and context.length < self._order:
                found = self._extend(context.first_child + place, found, context.length + 1)
            if len(self._steps) >= CACHED_STEPS:
                self._steps.clear()
            self._steps[key] = found
        return found

    def _extend(self, node: int, shorter: _Context, length: int) -> _Context:
        """The context at `node`, or `shorter` if it has nothing to add."""
        data, layout = self._data, self._layout
        at = layout.children_at + node
        count = data[at]
        if not count:
            return shorter
        first = self._first_children[node // BLOCK] + sum(data[at - node % BLOCK : at])
        symbols = data[layout.symbols_at + first : layout.symbols_at + first + count]
        before = shorter.odds
        odds = before.copy()
        for weight_at, symbol in enumerate(symbols, layout.weights_at + first):
            odds[symbol] = before[symbol] * _FACTORS[data[weight_at]]
        return _Context(first, symbols, odds, shorter, length)


def model_from_bytes(data: bytes) -> PpmModel:
    return PpmModel(data, check(BytesIO(data), "in memory"))


def open_model(path: Path) -> PpmModel:
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            raise InputError(f"{path} is not a file; give the path of the language model itself")
        with path.open("rb") as file:
            layout = check(file, str(path))
            return PpmModel(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ), layout)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(
            f"cannot read the language model {path}: {cause}; check the path"
        ) from error
