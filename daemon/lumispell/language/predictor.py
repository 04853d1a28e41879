"""What a speller needs from a language model."""

from typing import Protocol

from lumispell.core.arrays import Floats
from lumispell.language.alphabet import Alphabet


class Predictor(Protocol):
    """Gives the probability of each next symbol of a message."""

    @property
    def alphabet(self) -> Alphabet: ...

    def predict(self, message: str) -> Floats:
        """P(next symbol | the message so far), over `alphabet.symbols`. Every entry is positive."""

    def may_complete(self, word: str) -> bool:
        """Whether `word` may be offered unasked."""
