"""Reads stretches of a recording, filtered, and says which channels can be trusted in each."""

from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Bools, Floats
from lumispell.lab.analysis.spectra import filtered
from lumispell.storage.recordings.source import Source
from lumispell.storage.recordings.survey import at_rail

MOST_SPOILT = 0.02
"""The share of a stretch that may be lost or railed."""

_MARGIN_SECONDS = 4.0
"""Read on each side and thrown away: two periods of the filter's 0.5 Hz edge."""


def bridged(eeg: Floats) -> Floats:
    """With a straight line across each gap. A channel that is all gap becomes zero."""
    for row in eeg:
        lost = np.isnan(row)
        if lost.all():
            row[:] = 0
        elif lost.any():
            row[lost] = np.interp(np.flatnonzero(lost), np.flatnonzero(~lost), row[~lost])
    return eeg


@dataclass(frozen=True)
class Cleaner:
    """Reads filtered stretches of a recording."""

    source: Source
    rate: float
    """As measured. Onsets stay in the file's own seconds."""
    top: float
    mains: float | None

    def read(self, onset: float, count: int) -> tuple[Floats, Bools]:
        """Microvolts, (channels, count), and whether each channel is usable."""
        source, margin = self.source, round(_MARGIN_SECONDS * self.source.rate)
        start = round(onset * source.rate)
        low = min(max(0, start - margin), source.length)
        high = max(low, min(source.length, start + count + margin))
        inner = slice(max(0, start - low), max(0, start + count - low))
        raw = source.read(low, high) if high > low else np.zeros((len(source.channels), 0))
        sound = np.isfinite(raw[:, inner]) & ~at_rail(raw[:, inner], source.rails)
        usable = sound.sum(axis=1) >= (1 - MOST_SPOILT) * count
        if not usable.any():
            return np.zeros((len(raw), count)), usable
        ends = (low - start + margin, start + count + margin - high)
        padded = np.pad(bridged(raw), ((0, 0), ends), "reflect", reflect_type="odd")
        return filtered(padded, self.rate, self.top, self.mains)[:, margin:-margin], usable
