"""The figures that trade speed against calm and against ease of correction."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tuning:
    """The adaptive speller's thresholds, each a probability, chosen by simulation."""

    advance: float = 0.6
    """A symbol appears once the text with it holds this share of the belief."""
    retreat: float = 0.6
    """The last symbol goes once this share of the belief lies elsewhere."""
    delete_floor: float = 0.02
    """The least share for the text being wrong, because people change their minds."""
    slip: float = 0.005
    """The least chance of each wrong target, whatever calibration found."""
    least_use: float = 0.03
    """A target that deserves less than this share of the answers stays dark."""
    end_share: float = 0.2
    """How much of the model's expectation that the message ends is believed. 0 never offers it."""
    least_word: float = 0.05
    """The share of the belief at which a word may be offered. 1 never offers any."""
    overlooked: float = 0.05
    """The chance that someone whose word is on offer goes by its letter, which is no error."""
    quick_menu: bool = True
    """Whether the row ends with the menu."""


TUNED = Tuning()
