"""Relates the loop's clock to the samples of a recording, and onsets to the sync line."""

from bisect import bisect_right
from collections import deque

import numpy as np

from lumispell.core.signals import Samples

SYNC_REACH_SECONDS = 0.3
"""How far the light can be from the moment at which the loop asked for it."""

_ANCHOR_SECONDS = 2.0
"""Between the pairs of time and place that are kept. Clocks hardly drift in that time."""
_MOST_ANCHORS = 1024
"""About half an hour of them, after which the older ones thin out."""
_MOST_EDGES = 512
"""Of each kind. An onset is looked up long before so many others have come."""
_STEADY_SECONDS = 600.0
"""After this long, the whole recording gives a better rate than the last minute does."""


class OnsetAligner:
    """Finds the place in a recording of a time on the loop's clock.

    Places are samples from the start of the recording, lost ones included.
    """

    def __init__(self, first: Samples) -> None:
        self.count = 0
        self._rate = first.rate
        self._expected, self._end = first.first, first.start
        self._times: list[float] = []
        self._places: list[int] = []
        self._level = bool(first.sync is not None and first.sync[0])
        self._edges: dict[tuple[str, bool], deque[float]] = {
            (seen_by, high): deque(maxlen=_MOST_EDGES)
            for seen_by in ("headset", "box")
            for high in (True, False)
        }

    @property
    def end(self) -> float:
        """The time just after the last sample."""
        return self._end

    @property
    def measured_rate(self) -> float:
        """Over the whole of a long recording, since a resonator drifts with temperature."""
        span = self._end - self._times[0] if self._times else 0.0
        return self.count / span if span > _STEADY_SECONDS else self._rate

    def break_before(self, samples: Samples) -> int | None:
        """How many samples fit in the time that passed, if the stream does not simply go on."""
        if samples.first == self._expected:
            return None
        return max(0, round((samples.start - self._end) * samples.rate))

    def advance(self, samples: Samples) -> None:
        missing = self.break_before(samples)
        self.count += missing or 0
        due = not self._times or samples.start - self._times[-1] >= _ANCHOR_SECONDS
        if due or (missing is not None and samples.start > self._times[-1]):
            self._anchor(samples.start)
        if samples.sync is not None:
            # Where a sample was lost, nobody saw the line.
            seen = np.flatnonzero(~np.isnan(samples.eeg[0]))
            levels = samples.sync[seen]
            for change in np.flatnonzero(np.diff(levels, prepend=self._level)):
                self._level = bool(levels[change])
                self._edges["headset", self._level].append(self.count + int(seen[change]))
        self.count += samples.count
        self._rate, self._end = samples.rate, samples.end
        self._expected = samples.first + samples.count

    def note_box_edge(self, time: float, high: bool) -> None:
        self._edges["box", high].append(self.place_of(time))

    def place_of(self, time: float) -> float:
        after = bisect_right(self._times, time)
        if after == len(self._times):
            return self.count + (time - self._end) * self._rate
        anchor = max(0, after - 1)
        rate = self._rate
        if after:
            span = self._times[after] - self._times[anchor]
            rate = (self._places[after] - self._places[anchor]) / span
        return self._places[anchor] + (time - self._times[anchor]) * rate

    def synced(self, time: float, high: bool) -> float:
        """The nearest edge that the headset saw, or else the box reported, or else the time's."""
        place = self.place_of(time)
        for seen_by in ("headset", "box"):
            edges = self._edges[seen_by, high]
            nearest = min(edges, key=lambda edge: abs(edge - place), default=None)
            if nearest is not None and abs(nearest - place) <= SYNC_REACH_SECONDS * self._rate:
                return nearest
        return place

    def _anchor(self, time: float) -> None:
        if len(self._times) == _MOST_ANCHORS:
            # Old times are needed only for the start of a long block, so they may thin out.
            del self._times[1 : _MOST_ANCHORS // 2 : 2], self._places[1 : _MOST_ANCHORS // 2 : 2]
        self._times.append(time)
        self._places.append(self.count)
