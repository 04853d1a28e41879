"""Puts the times of stimuli on the EEG's own clock, by the sync line.

A sample is stamped with the earliest moment at which it could have reached the computer, which is
later than it was taken by the delay of the radio and of USB. The LED box reports when its sync
output rose, and the headset records the same rise, so the difference is that lag.
"""

import math
from collections import deque
from dataclasses import replace

import numpy as np

from lumispell.core.arrays import median
from lumispell.core.signals import Samples
from lumispell.core.tick import FlickerOnset, Onset, ShownFrames, SyncTiming, Tick

_EARLIEST_SECONDS = -0.02
"""A lag cannot be negative, but a clock that has only just been fitted can be this far off."""
_LATEST_SECONDS = 0.3
"""Far longer than any radio takes. A rise that the headset has not seen by then was missed."""
_RISES_KEPT = 15
"""The median of so many is good to a fraction of a sample, and follows a clock that is refitted."""


class SyncLag:
    """Measures by how much the EEG's timestamps lag the stimulus, and shifts onsets to match."""

    def __init__(self) -> None:
        self._at_box: deque[float] = deque(maxlen=_RISES_KEPT)
        self._at_headset: deque[float] = deque(maxlen=_RISES_KEPT)
        self._lags: deque[float] = deque(maxlen=_RISES_KEPT)
        self._held: list[ShownFrames] = []
        self._high = True
        """Also after a lost sample, since a rise in a gap cannot be timed."""
        self._timing: SyncTiming | None = None

    def align(self, tick: Tick) -> Tick:
        """The tick with its onsets and frames on the EEG's clock. Without the wire, as it is."""
        samples = tick.samples
        if samples is not None and samples.sync is None:
            self._timing = None
        elif samples is not None and self._timing is None:
            self._timing = SyncTiming()
        if self._timing is None:
            return tick
        self._at_box.extend(edge.time for edge in tick.edges if edge.line == "sync" and edge.high)
        if samples is not None and samples.count:
            self._find_rises(samples)
            self._timing = self._match(self._timing, samples.end)
        lag = self._timing.lag or 0.0
        return replace(
            tick,
            onsets=tuple(Onset(onset.number, onset.time + lag) for onset in tick.onsets),
            flicker_onsets=tuple(FlickerOnset(onset.time + lag) for onset in tick.flicker_onsets),
            shown=tuple(_shifted(frames, lag) for frames in self._release(tick, self._timing)),
            sync=self._timing,
        )

    def _find_rises(self, samples: Samples) -> None:
        assert samples.sync is not None
        high = samples.sync | np.isnan(samples.eeg[0])
        before = np.concatenate(([self._high], high[:-1]))
        self._high = bool(high[-1])
        for index in np.flatnonzero(samples.sync & ~before).tolist():
            # It rose at some time since the sample before.
            self._at_headset.append(samples.start + (index - 0.5) / samples.rate)

    def _match(self, timing: SyncTiming, heard_until: float) -> SyncTiming:
        seen, missed = timing.seen, timing.missed
        while self._at_box:
            rise = self._at_box[0]
            while self._at_headset and self._at_headset[0] < rise + _EARLIEST_SECONDS:
                self._at_headset.popleft()
            # Among quick flashes, a rise that was lost must not take the next one's for its own.
            latest = rise + _LATEST_SECONDS
            if len(self._at_box) > 1:
                latest = min(latest, self._at_box[1] + _EARLIEST_SECONDS)
            if self._at_headset and self._at_headset[0] < latest:
                self._lags.append(self._at_headset.popleft() - rise)
                seen += 1
            elif heard_until >= latest:
                missed += 1
            else:
                break
            self._at_box.popleft()
        if seen == timing.seen:
            return timing if missed == timing.missed else replace(timing, missed=missed)
        lag = median(np.array(self._lags))
        squares = sum((each - lag) ** 2 for each in self._lags)
        error = math.sqrt(squares / (len(self._lags) - 1)) if len(self._lags) > 1 else None
        return SyncTiming(lag, error, seen, missed)

    def _release(self, tick: Tick, timing: SyncTiming) -> list[ShownFrames]:
        """The very first code waits for its own rise, so that none of it is placed wrongly."""
        self._held += tick.shown
        first_is_awaited = bool(self._at_box) and not (timing.seen or timing.missed)
        # EEG can come in bursts of half a second, and a headset that has gone sends none.
        if first_is_awaited and tick.now < self._at_box[0] + 3 * _LATEST_SECONDS:
            return []
        released, self._held = self._held, []
        return released


def _shifted(shown: ShownFrames, lag: float) -> ShownFrames:
    times = tuple(time + lag for time in shown.times)
    return ShownFrames(shown.number, shown.frames, times, shown.until + lag)
