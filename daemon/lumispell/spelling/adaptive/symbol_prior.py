"""The language model's prediction, in the order shown and with END where people look for it."""

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.symbols import DELETE, END
from lumispell.language.predictor import Predictor
from lumispell.spelling.labels import written_symbols

WORD_ENDINGS = " .,?!" + END

_LEAST_END = 0.001
"""A probability that keeps the end within a few questions, anywhere in a word."""
_END_OF_NOTHING = 0.02
"""With no text, END is a second way to the menu, for someone who cannot look away."""


class SymbolPrior:
    """The language model's prediction, as the belief needs it.

    Distributions over `slots`. The first slot is delete, which the model never predicts.
    """

    def __init__(self, predictor: Predictor, end_share: float) -> None:
        self.predictor = predictor
        symbols = predictor.alphabet.symbols
        self.slots = DELETE + written_symbols(predictor.alphabet) + END
        self.slot_of = {symbol: slot for slot, symbol in enumerate(self.slots)}
        self.endings = np.array([symbol in WORD_ENDINGS for symbol in self.slots], dtype=float)
        self._end_share = end_share
        self._space, self._end = symbols.index(" "), symbols.index(END)
        # A word usually appears together with its space, so END is as likely after that space.
        self._to_slots = np.eye(len(self.slots))[[self.slot_of[symbol] for symbol in symbols]]
        self._to_slots[self._end, [self.slot_of[" "], -1]] = 1 - end_share, end_share

    def after(self, text: str) -> Floats:
        shares: Floats = self.predictor.predict(text) @ self._to_slots
        if self._end_share and (least := self._least_end(text)) > shares[-1]:
            shares *= (1 - least) / (1 - shares[-1])
            shares[-1] = least
        return shares

    def _least_end(self, text: str) -> float:
        if not text:
            return _END_OF_NOTHING
        if text[-1] != " ":
            return _LEAST_END
        before = self.predictor.predict(text[:-1])
        ended = float(before[self._end] / (before[self._end] + before[self._space]))
        return max(_LEAST_END, self._end_share * ended)
