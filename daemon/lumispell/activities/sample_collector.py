"""Gathers live samples and their marks into a recording that can be fitted."""

from array import array
from collections.abc import Sequence

import numpy as np

from lumispell.core.events import Event, Mark
from lumispell.core.signals import Annotation, Recording
from lumispell.core.tick import Tick


class SampleCollector:
    """Gathers ticks into a `Recording`.

    It keeps one copy, in single precision, which is still finer than any headset's step.
    """

    def __init__(self, channels: Sequence[str]) -> None:
        self._channels = tuple(channels)
        self._values = array("f")
        self._times, self._places = array("d"), array("q")
        self._expected: int | None = None
        self._rate = 1.0
        self._marks: list[Mark] = []

    def take(self, tick: Tick, events: Sequence[Event]) -> None:
        """Ticks may be skipped, as during a pause: what was missed becomes a gap."""
        samples, width = tick.samples, len(self._channels)
        if samples is not None and samples.count:
            if self._expected not in (None, samples.first):
                self._values += array("f", [np.nan]) * (width * round(samples.rate))
            self._times.append(samples.start)
            self._places.append(len(self._values) // width)
            self._values.frombytes(samples.eeg.T.astype(np.float32).tobytes())
            # The last estimate of the rate rests on the most samples.
            self._expected, self._rate = samples.first + samples.count, samples.rate
        self._marks += [event for event in events if isinstance(event, Mark)]

    def recording(self) -> Recording:
        """It shares the samples, so nothing more can be taken afterwards."""
        annotations = []
        for mark in self._marks if self._times else ():
            index = max(0, int(np.searchsorted(self._times, mark.time, side="right")) - 1)
            onset = self._places[index] / self._rate + mark.time - self._times[index]
            if onset >= 0:
                annotations.append(Annotation(onset, mark.duration, mark.text))
        eeg = np.asarray(self._values).reshape(-1 if self._values else 0, len(self._channels)).T
        return Recording(eeg, self._rate, self._channels, tuple(annotations))
