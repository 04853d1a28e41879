"""Notices electrodes that fail, and that come back, while the decoder is in use."""

import numpy as np

from lumispell.core.arrays import Bools, Floats

# Seconds over which a channel is judged. A blink is too short to count.
_MEMORY_SECONDS = 1.5
# Its level against calibration, as a multiple of the other channels': out above, back in below.
_OUT, _BACK = 6.0, 3.0
# A channel with no signal is counted at this multiple, which puts it out within half a second.
_MISSING = 1000.0


class ChannelMonitor:
    """Says which channels to use. Milder trouble is left to the decoder's estimate of the noise."""

    def __init__(self, calibrated: Bools, rate: float) -> None:
        self.used = calibrated
        self._calibrated = calibrated
        self._memory = _MEMORY_SECONDS * rate
        self._excess = np.zeros(int(calibrated.sum()))

    def take(self, eeg: Floats) -> bool:
        """Take (samples, channels) in units of calibration's level. Says whether `used` changed."""
        levels = np.fmax.reduce(np.abs(eeg[:, self._calibrated]), axis=0)
        present = (levels > 0) & (levels < np.inf)
        if not present.any():
            return False
        logs = np.log(levels[present])
        excess = np.full(len(levels), np.log(_MISSING))
        excess[present] = logs - np.sort(logs)[(len(logs) - 1) // 2]
        self._excess += min(1.0, len(eeg) / self._memory) * (excess - self._excess)
        before = self.used[self._calibrated]
        good = np.abs(self._excess) < np.where(before, np.log(_OUT), np.log(_BACK))
        if not good.any() or (good == before).all():
            return False
        self.used = self._calibrated.copy()
        self.used[self._calibrated] = good
        return True
