"""Cuts the EEG after each flash into a few means, the same way when fitting and when running."""

import re
from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Bools, Floats, Ints
from lumispell.core.errors import InputError
from lumispell.core.signals import Recording
from lumispell.decoding.annotations import tidy
from lumispell.decoding.discriminant import require_rate
from lumispell.decoding.filters import BandPass

BAND = (1.0, 20.0, 2)
"""Hertz, and the order."""
# 25 means a second keep the slow waves of which the P300 is made.
BIN_SECONDS = 0.04
PACES = (0.05, 2.0)
"""The least and the most seconds from one flash to the next."""

_LABEL = re.compile(r"(non ?)?target(?: ([0-9]{1,9}))?[0-9]*")
# A longer gap between flashes starts a new block. Flashes come well under a second apart.
_BREAK_SECONDS = 2.0


@dataclass(frozen=True, eq=False)
class RecordedFlashes:
    """A recording's flashes in order of time."""

    onsets: Floats
    attended: Bools
    codes: Ints
    """Which row, column or light it was. Zero where the label does not say."""

    @property
    def blocks(self) -> Ints:
        """The number of the unbroken run of flashes that each belongs to."""
        return np.cumsum(np.diff(self.onsets, prepend=self.onsets[0]) > _BREAK_SECONDS)

    @property
    def pace(self) -> float:
        """The usual seconds from one flash to the next."""
        return float(np.median(np.diff(self.onsets)))


def flashes_of(recording: Recording) -> RecordedFlashes:
    require_rate(recording)
    end = recording.eeg.shape[1] / recording.rate
    found = sorted(
        {
            (note.onset, not match[1], int(match[2] or 0))
            for note in recording.annotations
            if (match := _LABEL.fullmatch(tidy(note.text))) and 0 <= note.onset < end
        }
    )
    if len({attended for _, attended, _ in found}) < 2:
        raise InputError(
            "the recording lacks flashes of both kinds; annotate them as 'target' and 'nontarget'"
        )
    onsets, attended, codes = map(np.array, zip(*found, strict=True))
    flashes = RecordedFlashes(onsets, attended, codes)
    if not PACES[0] <= flashes.pace <= PACES[1]:
        raise InputError(
            f"the flashes are {flashes.pace:.3g} s apart, and {PACES[0]:g} to {PACES[1]:g} s "
            "can be decoded; annotate each flash once, with its time in seconds"
        )
    return flashes


def bin_edges(bins: int, rate: float) -> Ints:
    """In samples after the flash."""
    return np.round(np.arange(bins + 1) * BIN_SECONDS * rate).astype(np.int64)


def binned(stretch: Floats, edges: Ints) -> Floats:
    """(bins, channels) from (channels, edges[-1])."""
    return np.asarray(np.add.reduceat(stretch, edges[:-1], axis=1) / np.diff(edges)).T


def epochs_of(recording: Recording, onsets: Floats, bins: int) -> Floats:
    """(flashes, bins, channels), causally filtered. What was not recorded is NaN."""
    edges = bin_edges(bins, recording.rate)
    filtered = BandPass(len(recording.eeg), recording.rate, *BAND).apply(recording.eeg)
    filtered = np.pad(filtered, ((0, 0), (0, edges[-1] + 1)), constant_values=np.nan)
    firsts = np.round(onsets * recording.rate).astype(int)
    return np.array([binned(filtered[:, first : first + edges[-1]], edges) for first in firsts])
