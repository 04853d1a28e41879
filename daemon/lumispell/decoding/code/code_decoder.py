"""The streaming decoder of coded flicker."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.calibration import Calibration
from lumispell.core.signals import Evidence, Samples
from lumispell.core.tick import ShownFrames
from lumispell.decoding.code.adaptation import AdaptiveModel
from lumispell.decoding.code.channel_monitor import ChannelMonitor
from lumispell.decoding.code.code_likelihood import (
    HOP,
    CodeLikelihood,
    NoiseEstimate,
    response_table,
)
from lumispell.decoding.code.latency import SHIFTS, LatencyTracker
from lumispell.decoding.code.preprocessing import DecimatedStream, in_levels
from lumispell.decoding.code.response_model import (
    PAST,
    STEPS,
    EdgeDetector,
    ResponseModel,
    light_columns,
)
from lumispell.decoding.code.sequences import bits_of
from lumispell.decoding.code.thresholds import choice

# An answer teaches with this many seconds before it, in which the gaze was surely on its target.
_TAUGHT_SECONDS = 3.0
# Seconds of EEG and of frames that are kept: those, and a report or a burst that comes late.
_KEPT_SECONDS = 5.0
_KEPT_FRAMES = 600
# In samples, so that rounding cannot move a time that falls on a sample to the next.
_SLACK = 1e-3


class _Hop(NamedTuple):
    """The samples that are weighed next, and the seconds from the onset to their end."""

    likelihood: CodeLikelihood
    first: int
    end: int
    seconds: float
    is_last: bool


class CodeDecoder:
    """Says which code a person looks at, from the EEG and the frames that were really shown."""

    def __init__(
        self,
        calibration: Calibration,
        window: float | None = None,
        adapts: bool = True,
    ) -> None:
        """With a `window`, it makes a forced choice after that many seconds."""
        self._window, self._adapts = window, adapts
        channels = len(calibration.channels)
        self._person = person = AdaptiveModel(calibration.parameters, channels)
        self._stream = DecimatedStream(channels, person.rate, _KEPT_SECONDS)
        self._monitor = ChannelMonitor(person.calibrated, person.rate)
        self._noise = NoiseEstimate(person.model)
        self._table = response_table(person.model)
        self._latency = LatencyTracker()
        self._unlearnt: tuple[Floats, Floats, Floats] | None = None
        self._cursor: int | None = None
        """The number of the next sample to weigh."""
        self._just_filtered = False
        self.listen((), np.zeros(0))

    @property
    def model(self) -> ResponseModel:
        return self._person.model

    @property
    def latency(self) -> float:
        """Seconds by which the response has lately come after the time that calibration found."""
        return float(SHIFTS[self._latency.expected.argmax()]) / (STEPS * self._person.rate)

    def feed(self, samples: Samples) -> None:
        """Take the next samples. They come in any amount, between questions too."""
        if samples.count and self._stream.feed(samples):
            self._cursor = None
        if self._stream.waiting >= HOP:
            self._filter()
            self._just_filtered = True

    def listen(self, codes: Sequence[str], prior: Floats, careful: bool = False) -> None:
        """Forget the last question. A target with a prior of zero is never the answer.

        `careful` asks for the far stronger evidence that speaking, calling or waking needs.
        """
        self._codes, self._prior, self._careful = codes, prior, careful
        self._likelihood: CodeLikelihood | None = None
        self._frames: list[int] = []
        self._times: list[float] = []
        self._unshown = 0
        """The first of those frames that the likelihood has not been given."""
        self._onset = self._until = -math.inf
        self._cursor = None
        self._seconds, self._heard, self._open = 0.0, False, True
        self._chosen: int | None = None

    def show(self, shown: ShownFrames) -> None:
        """Take the output's report of this question's frames."""
        # A second output, or a simulated user, may report the same frames again.
        new = bisect_right(shown.frames, self._frames[-1]) if self._frames else 0
        if shown.times and not self._times:
            self._onset = shown.times[0]
        self._frames += shown.frames[new:]
        self._times += shown.times[new:]
        self._until = max(self._until, shown.until)
        if (old := min(self._unshown, len(self._times) - _KEPT_FRAMES)) > _KEPT_FRAMES:
            del self._frames[:old], self._times[:old]
            self._unshown -= old

    def decide(self, in_steps: bool = False) -> int | None:
        """Weigh the EEG that the reports cover, and give the answer once there is one.

        `in_steps` spreads the work over the frames of a screen: a call weighs one hop at most, and
        none if samples have just been filtered. At 50 frames a second that still catches up.
        """
        just_filtered, self._just_filtered = self._just_filtered, False
        while self._open and self._times and (hop := self._next_hop()):
            if not (in_steps and just_filtered):
                self._weigh(hop)
            if in_steps:
                break
        return self._chosen

    def evidence(self) -> Evidence:
        """The evidence that has been weighed so far."""
        odds = np.ones(len(self._codes)) if self._likelihood is None else self._likelihood.odds()
        return Evidence(np.log(odds), 0.0, self._chosen, self._seconds)

    def adapt(self) -> None:
        """Learn from the last answer. It takes milliseconds, so call it while all is dark."""
        if self._unlearnt is not None:
            (eeg, events, places), self._unlearnt = self._unlearnt, None
            light = light_columns(events, places, len(eeg) - PAST, self._person.rate)
            self._person.learn(eeg, light)
            self._table = response_table(self.model)

    def _filter(self) -> None:
        new = self._stream.work()
        if not len(new):
            return
        if self._monitor.take(new * self._person.gains):
            self._person.use(self._monitor.used)
            self._noise, self._table = NoiseEstimate(self.model), response_table(self.model)
            self._cursor = self._unlearnt = None
        if not (self._open and self._times):
            # Between questions the noise is followed too, so that the next one starts prepared.
            end = self._stream.end
            residual = self.model.residual(self._eeg(end - len(new) - PAST, end))
            whole = residual[np.isfinite(residual).all(axis=1)]
            for first in range(0, len(whole), HOP):
                self._noise.including(whole[first : first + HOP])

    def _next_hop(self) -> _Hop | None:
        """The hop that is ready to be weighed, if any, with its frames given to the likelihood."""
        stream = self._stream
        if self._window is None and self._cursor is not None and self._cursor + HOP > stream.end:
            return None
        closes = math.inf if self._window is None else self._onset + self._window
        onset, known, last = map(stream.place_of, (self._onset, self._until, closes))
        if self._cursor is None or self._likelihood is None:
            if stream.end <= onset:
                return None
            # After a break, or with other channels, the evidence starts again from the present.
            again = self._likelihood is not None
            self._cursor = stream.end if again else max(math.ceil(onset - _SLACK), stream.oldest)
            expected = self._latency.expected
            self._likelihood = CodeLikelihood(self.model, self._table, self._codes, expected)
        first, is_last = self._cursor, self._cursor + HOP >= last - _SLACK
        end = math.ceil(last - _SLACK) if is_last else first + HOP
        if is_last and stream.end < end and stream.waiting:
            self._filter()
            return self._next_hop()
        if end > min(stream.end, known + 1):
            return None
        due = bisect_left(self._times, float(first + HOP), self._unshown, key=stream.place_of)
        if due > self._unshown:
            times = np.array(self._times[self._unshown : due])
            frames = np.array(self._frames[self._unshown : due])
            self._likelihood.show(frames, times, stream.place_of(times) - first)
            self._unshown = due
        return _Hop(self._likelihood, first, end, (end - onset) / self._person.rate, is_last)

    def _weigh(self, hop: _Hop) -> None:
        heard = hop.end > hop.first and hop.likelihood.weigh(
            self.model.residual(self._eeg(hop.first - PAST, hop.end)), self._noise
        )
        self._heard |= heard
        self._cursor, self._seconds = hop.first + HOP, hop.seconds
        odds = hop.likelihood.odds()
        clear = choice(odds, self._prior, self._careful, hop.seconds) if heard else None
        if self._window is None:
            self._chosen = clear
        elif hop.is_last and self._heard:
            self._chosen = int(np.argmax(odds * self._prior))
        self._open = self._chosen is None and not hop.is_last
        if self._adapts and clear is not None and clear == self._chosen:
            self._remember(clear, hop)

    def _remember(self, target: int, hop: _Hop) -> None:
        """Learn the answer's latency now, and keep its EEG and events for `adapt`."""
        weights = hop.likelihood.latency_of(target)
        self._latency.learn(weights)
        first = hop.end - math.floor(min(hop.seconds, _TAUGHT_SECONDS) * self._person.rate)
        times = np.array(self._times)
        events = EdgeDetector(1).events(bits_of([self._codes[target]], self._frames), times)[0]
        shift = weights @ SHIFTS / weights.sum() / STEPS
        places = self._stream.place_of(times) + shift - first
        self._unlearnt = self._eeg(first - PAST, hop.end), events, places

    def _eeg(self, first: int, end: int) -> Floats:
        return in_levels(self._stream.between(first, end), self._person.gains)
