"""Lays packets out in time: lost samples become NaN, and every sample gets its moment."""

from collections import deque
from itertools import accumulate, pairwise

import numpy as np

from lumispell.core.arrays import Ints
from lumispell.core.signals import Samples
from lumispell.devices.headsets.boards import BoardSpec
from lumispell.devices.headsets.clock_sync import ClockSync
from lumispell.devices.headsets.driver import Packets

LONGEST_STRETCH_SECONDS = 10.0
"""Past this the counter is wrong or the process stood still, and the stream begins anew."""
_SETTLING_SECONDS = 0.6
"""Longer than a burst, so that the first samples handed on are already well timed."""
_SLIP_SECONDS = 0.1
"""A lasting delay over this is taken as lost samples, and less as jitter; a judgement."""
_SLEW = 0.01
"""Two stretches meet to within this share of their length, so that time runs smoothly."""
_JUMP_SECONDS = 0.05
"""A step in time under this is smoothed over, and a larger one is kept; a judgement."""
_LOSS_WINDOW_SECONDS = 1.5
"""The time within which a weak link must put the lights out."""


class GapFiller:
    """Turns packets into an even stream of timed samples, and counts those that were lost."""

    def __init__(self, board: BoardSpec, sync: bool) -> None:
        self.clock = ClockSync(board.rate)
        self.received = 0
        self.lost = 0
        self._counter = board.counter
        self._sync = sync
        self._recent: deque[tuple[int, int]] = deque(maxlen=256)
        self.restart()

    def restart(self) -> None:
        """A new connection begins."""
        self.clock.restart()
        self._count = 0
        self._last_counter: int | None = None
        self._first_arrival = self._last_arrival = 0.0
        self._level = False
        self._handed_on = 0
        self._end = 0.0
        self._recent.clear()
        self.recent_loss = 0.0
        """The share of the last second and a half that was lost."""

    def place(self, packets: Packets, arrival: float) -> Samples | None:
        """The next stretch, from packets that had all come by `arrival`. None while settling."""
        if not len(packets):
            return None
        if self._count == 0:
            self._first_arrival = self._last_arrival = arrival
        gaps = self._counted_gaps(packets.counters)
        gaps[gaps.index(max(gaps))] += self._uncounted(gaps, arrival)
        places = [index + lost for index, lost in enumerate(accumulate(gaps))]
        begin, length = self._count, places[-1] + 1
        if length > LONGEST_STRETCH_SECONDS * self.clock.rate:
            self.restart()
            return None
        self._count += length
        self._last_arrival = arrival
        if self.clock.lateness(self._count - 1, arrival) < -_SETTLING_SECONDS:
            self.clock.restart()
        self.clock.observe(self._count - 1, arrival)
        if arrival - self._first_arrival < _SETTLING_SECONDS:
            return None
        self._tally(len(packets), length - len(packets))
        return self._stretch(packets, places, self.clock.time_of(begin))

    def _counted_gaps(self, counters: Ints) -> list[int]:
        """How many samples the counter shows to be missing before each packet.

        A read holds so few packets that a list is quicker than an array.
        """
        if self._counter is None:
            return [0] * len(counters)
        counts: list[int] = counters.tolist()
        before = counts[0] if self._last_counter is None else self._last_counter
        self._last_counter = counts[-1]
        cycle, samples = self._counter.cycle, self._counter.samples
        advances = ((count - last) % cycle for last, count in pairwise([before, *counts]))
        return [(advance - 1) * samples if advance else 0 for advance in advances]

    def _uncounted(self, gaps: list[int], arrival: float) -> int:
        """Losses that only the time shows: whole rounds of the counter, or any if there is none."""
        rate, slip = self.clock.rate, self.clock.slip()
        late = self.clock.lateness(self._count + sum(gaps) + len(gaps) - 1, arrival)
        if self._counter is None or self._counter.from_times:
            return round(min(slip, late) * rate) if min(slip, late) > _SLIP_SECONDS else 0
        cycle = self._counter.cycle * self._counter.samples
        # A stream that was merely held up has no break in its counter, and soon catches up.
        broken = any(gaps) and (arrival - self._last_arrival) * rate > 0.75 * cycle
        return cycle * max(0, int((late if broken else min(slip, late)) * rate / cycle + 0.25))

    def _tally(self, received: int, lost: int) -> None:
        self.received += received
        self.lost += lost
        if lost:
            self._recent.append((self._count - received, lost))
        window = _LOSS_WINDOW_SECONDS * self.clock.rate
        while self._recent and self._recent[0][0] < self._count - window:
            self._recent.popleft()
        self.recent_loss = sum(lost for _, lost in self._recent) / window

    def _stretch(self, packets: Packets, places: list[int], start: float) -> Samples:
        length, rate = places[-1] + 1, self.clock.rate
        eeg = np.asarray(packets.eeg, np.float64)
        if length > len(packets):
            eeg = np.full((len(packets.eeg), length), np.nan)
            eeg[:, places] = packets.eeg
        sync = None
        if self._sync:
            # Through a gap the line keeps its last level, so that a loss makes no edge.
            levels = np.concatenate(([self._level], packets.sync))
            sync = levels[np.searchsorted(places, np.arange(length), side="right")]
            self._level = bool(levels[-1])
        if self._handed_on and abs(start - self._end) < _JUMP_SECONDS:
            most = _SLEW * length / rate
            start = min(max(start, self._end - most), self._end + most)
        samples = Samples(eeg, self._handed_on, start, rate, sync)
        self._handed_on += length
        self._end = samples.end
        return samples
