"""Tells a Cyton's real packets from damaged ones and from noise, since it sends no checksum."""

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.devices.headsets.driver import Packets

_NEAR_PACKETS = 4
"""Random bytes pass this test of the counter about once in 64 times."""
_NEAR_MICROVOLTS = 1000.0
"""A blink moves the signal by less in one sample, and a wrong high byte by 1,465 µV or more."""
_NEAR_STEPS = 8.0
"""In units of the channel's usual step from sample to sample; a judgement."""
_LEARNING_SHARE = 0.2
"""How far each read moves the usual step, which so follows a change within a second."""


class PacketValidator:
    """Passes a packet that is near the one before it or the one after, in counter and in voltage.

    So a real jump of an electrode passes, and a lone spike does not. A loose electrode that swings
    widely all the time widens its own limit. A repeated counter never passes. The newest packet
    waits for its successor.
    """

    def __init__(self, cycle: int, channels: int) -> None:
        self.rejected = 0
        """How many the last call threw out."""
        self._cycle = cycle
        self._usual_step: Floats = np.zeros((channels, 1))
        self._waiting: Packets | None = None
        self._vouched_for = self._repeats = False

    def feed(self, packets: Packets) -> Packets:
        packets = packets.after(self._waiting)
        self._waiting, self.rejected = packets[-1:], 0
        if len(packets) < 2:
            return packets[:0]
        advances = (packets.counters[1:] - packets.counters[:-1]) % self._cycle
        steps = np.abs(packets.eeg[:, 1:] - packets.eeg[:, :-1])
        # Nearly every read is sound, and a small board feels the cost of sifting it.
        if not self._repeats and set(advances.tolist()) == {1} and steps.max() <= _NEAR_MICROVOLTS:
            self._learn(steps)
            self._vouched_for = True
            return packets[:-1]
        limit = np.maximum(_NEAR_MICROVOLTS, _NEAR_STEPS * self._usual_step)
        near = (advances > 0) & (advances <= _NEAR_PACKETS) & (steps <= limit).all(axis=0)
        self._learn(steps[:, advances == 1])
        passed = near | np.concatenate(([self._vouched_for], near[:-1]))
        passed &= ~np.concatenate(([self._repeats], advances[:-1] == 0))
        self._vouched_for, self._repeats = bool(near[-1]), bool(advances[-1] == 0)
        self.rejected = len(passed) - int(np.count_nonzero(passed))
        return packets[:-1][passed]

    def _learn(self, steps: Floats) -> None:
        """Follows a low step among each few, which damage cannot raise as it would a mean."""
        if steps.shape[1] >= 4:
            low = np.sort(steps)[:, steps.shape[1] // 4, None]
            self._usual_step += _LEARNING_SHARE * (low - self._usual_step)
