"""People who count flashes: one simulated, and one played from real flashes."""

import math
from collections import deque
from collections.abc import Sequence

import numpy as np

from lumispell.activities.calibration.p300 import PACE_SECONDS
from lumispell.core.arrays import Floats
from lumispell.core.calibration import Calibration
from lumispell.core.events import Event
from lumispell.core.scene import Scene, State
from lumispell.core.signals import Recording
from lumispell.core.tick import Onset, Report, Tick
from lumispell.decoding.discriminant import require_unseen
from lumispell.decoding.p300.decoder import pace_of
from lumispell.lab.simulated_eeg import SIMULATED_RATE, SimulatedEeg
from lumispell.lab.users.epoch_splicer import EpochSplicer
from lumispell.lab.users.simulated_user import SimulatedUser
from lumispell.lab.users.streams import SampleStream
from lumispell.storage.config import Config

# The latency and the width in seconds, and the microvolts, of the N200 and the P300.
_WAVES = np.array([[0.2, 0.03, -9.0], [0.35, 0.07, 11.0]])
_OVERLAPPING_RESPONSES = 4
"""Attended flashes are half a second apart or more, so older responses have died away."""


class _FlashUser(SimulatedUser):
    """Sees each flash at once, and so reports its onset in place of an output."""

    def __init__(self, rate: float, pace: float) -> None:
        super().__init__()
        # A whole number of turns to a flash, so that the flashes keep their pace.
        self.period = pace / math.ceil(pace / SimulatedUser.period)
        self._stream = SampleStream(rate)
        self._cue: int | None = None
        self._onsets: list[Report] = []

    def poll(self, now: float) -> Sequence[Report]:
        onsets, self._onsets = self._onsets, []
        return [*onsets, *self._stream.until(now, self._eeg)]

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        before = self.scene.flash
        super().present(tick, scene, events)
        if scene.listening is None:
            self._cue = scene.cue
        if scene.flash and (before is None or scene.flash.number != before.number):
            counted = self._cue if scene.state is State.CALIBRATING else self.target
            self._onsets.append(Onset(scene.flash.number, tick.now))
            self._see(tick.now, counted in scene.flash.targets)

    def _see(self, now: float, attended: bool) -> None:
        raise NotImplementedError

    def _eeg(self, times: Floats) -> Floats:
        raise NotImplementedError


class SimulatedFlashUser(_FlashUser):
    """Counts flashes, with generated EEG."""

    def __init__(self, channels: int, rate: float, pace: float, seed: int) -> None:
        super().__init__(rate, pace)
        self._source = SimulatedEeg(channels, rate, seed)
        spread = np.random.default_rng(seed).uniform(0.0, 1.0, (channels, len(_WAVES)))
        self._patterns = spread * _WAVES[:, 2]
        self._counted: deque[float] = deque(maxlen=_OVERLAPPING_RESPONSES)

    def _see(self, now: float, attended: bool) -> None:
        if attended:
            self._counted.append(now)

    def _eeg(self, times: Floats) -> Floats:
        since = times - np.array(self._counted)[:, None, None]
        waves = np.exp(-0.5 * ((since - _WAVES[:, :1]) / _WAVES[:, 1:2]) ** 2).sum(axis=0)
        return np.asarray(self._source.generate(np.zeros(len(times))) + self._patterns @ waves)


class RecordedFlashUser(_FlashUser):
    """Counts flashes, with EEG spliced from real ones."""

    def __init__(self, recordings: Sequence[Recording], pace: float, seed: int) -> None:
        super().__init__(recordings[0].rate, pace)
        self._splicer = EpochSplicer(recordings, pace, seed)

    def _see(self, now: float, attended: bool) -> None:
        self._splicer.flash(attended)

    def _eeg(self, times: Floats) -> Floats:
        return self._splicer.play(len(times))


def simulated_user(config: Config, seed: int) -> SimulatedUser:
    """A user with generated EEG on the config's electrodes."""
    return SimulatedFlashUser(len(config.headset.montage), SIMULATED_RATE, PACE_SECONDS, seed)


def recorded_user(
    calibration: Calibration, recordings: Sequence[Recording], seed: int
) -> SimulatedUser:
    """A user who answers with the recordings' trials."""
    for recording in recordings:
        require_unseen(calibration, recording)
    return RecordedFlashUser(recordings, pace_of(calibration), seed)
