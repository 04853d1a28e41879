"""The set-up and the simulated figures of Akce, Norton and Bretl (2015)."""

from dataclasses import replace
from pathlib import Path

from lumispell.language.alphabet import alphabet_for
from lumispell.language.training import TrainingSettings, train
from lumispell.storage.corpus import read_lines

DASHER_TEXT = Path("/usr/share/dasher/training_english_GB.txt")
"""From Debian's dasher-data. It is under the GPL, so nothing made from it ships."""

BITS = {
    "bci": 7.19,
    "brain": 3.04,
    "siren": 5.31,
    "brain computer interface": 1.98,
    "please get me a blanket": 2.64,
}
WORDS, LONG_TEXTS = list(BITS)[:3], list(BITS)[3:]

# For the mean of S1 to S6, S8 and S9. S9 did not finish with the grid.
CPM_ON_LONG_TEXTS = {
    "classic": (15.1, 10.38, 1.78),
    "menu": (6.03, 4.49, 1.21),
    "grid": (6.38, 3.58, None),
}
CPM_ON_WORDS = {"classic": 9.45, "menu": 6.17, "grid": 8.18}


class LettersOnly:
    """A predictor that knows no digits and no punctuation."""

    def __init__(self, predictor):
        self.alphabet = replace(predictor.alphabet, extras="")
        self.may_complete = predictor.may_complete
        self._predictor = predictor
        self._kept = [predictor.alphabet.symbols.index(symbol) for symbol in self.alphabet.symbols]

    def predict(self, message):
        shares = self._predictor.predict(message)[self._kept]
        return shares / shares.sum()


def dasher_model():
    """Order-5 PPM on Dasher's English text."""
    english = alphabet_for("en")
    settings = TrainingSettings(order=5, discount=0.77, concentration=0.49, uniform=0.05)
    return train(read_lines(DASHER_TEXT, english), english, settings)
