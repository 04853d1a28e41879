"""A belief about the whole message, for someone who types on without checking each letter."""

from collections.abc import Callable, Mapping

# Readings that are kept, and the least share for one. The rest could hardly come back.
_MOST = 6
_LEAST_SHARE = 1e-4
# The share of wrong letters that a person types past, with their eyes on the keys. A judgement.
_UNNOTICED = 0.3
# Text is shown as a guess until this share of the belief agrees on it.
_SURE = 0.9


class Readings:
    """The texts that the selections so far may have meant, with their shares: a beam search.

    Each selection extends every reading by every symbol, weighted by the language model and by the
    decoder's likelihood. So a reading with another letter in it overtakes the one on show when
    what follows fits it far better.
    """

    def __init__(self, text: str = "") -> None:
        self._shares = {text: 1.0}
        self.text = text
        """The likeliest reading."""

    @property
    def doubt(self) -> float:
        """The chance that the person sees a wrong text, and wants to delete."""
        return (1 - self._shares[self.text]) * (1 - _UNNOTICED)

    @property
    def guessed(self) -> int:
        """How many characters at the end of the text are still in doubt."""
        agreed, share = self.text, 0.0
        for text, weight in self._shares.items():
            while not text.startswith(agreed):
                agreed = agreed[:-1]
            share += weight
            if share >= _SURE:
                break
        return len(self.text) - len(agreed)

    def extend(
        self, likelihoods: Mapping[str, float], predict: Callable[[str], Mapping[str, float]]
    ) -> None:
        """`likelihoods` are by symbol, and `predict` gives P(symbol | a text)."""
        grown = {}
        for text, share in self._shares.items():
            going_on, chances = share if text == self.text else share * _UNNOTICED, predict(text)
            for symbol, likelihood in likelihoods.items():
                grown[text + symbol] = going_on * chances[symbol] * likelihood
        ranked = sorted(grown, key=grown.__getitem__, reverse=True)[:_MOST]
        total = sum(grown[text] for text in ranked)
        self._shares = {
            text: grown[text] / total for text in ranked if grown[text] >= _LEAST_SHARE * total
        }
        self.text = ranked[0]
