"""People who answer steady flicker: one simulated, and one played from real trials."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.calibration import Calibration
from lumispell.core.errors import InputError
from lumispell.core.scene import Light
from lumispell.core.signals import Recording
from lumispell.core.tick import Report
from lumispell.decoding.annotations import ssvep_trials
from lumispell.decoding.playback import samples_between
from lumispell.lab.simulated_eeg import SIMULATED_RATE, SimulatedEeg
from lumispell.lab.users.simulated_user import SimulatedUser
from lumispell.lab.users.streams import SampleStream
from lumispell.storage.config import Config

_REACTION_SECONDS = 0.3
"""From the lights coming on until the gaze is on one: a usual reaction time."""
# The response grows far more slowly than the brightness does.
_BRIGHTNESS_EXPONENT = 0.3


def luminance(light: Light | None, times: Floats) -> Floats:
    if light is None:
        return np.zeros(len(times))
    wave = 0.5 + 0.5 * np.sin(2 * np.pi * (light.frequency * times + light.phase))
    return np.asarray(light.brightness**_BRIGHTNESS_EXPONENT * wave)


def gazed_light(person: SimulatedUser) -> Light | None:
    lights, target = person.scene.lights, person.target
    return lights[target] if target is not None and target < len(lights) else None


class SimulatedFlickerUser(SimulatedUser):
    """Looks at steady flicker, with generated EEG."""

    def __init__(self, channels: int, rate: float, seed: int) -> None:
        super().__init__()
        self._source = SimulatedEeg(channels, rate, seed)
        self._stream = SampleStream(rate)
        self._arrives = 0.0

    def begin_question(self, now: float) -> None:
        self._arrives = now + _REACTION_SECONDS

    def poll(self, now: float) -> Sequence[Report]:
        return self._stream.until(now, self._eeg)

    def _eeg(self, times: Floats) -> Floats:
        return self._source.generate(luminance(gazed_light(self), times) * (times >= self._arrives))


class RecordedFlickerUser(SimulatedUser):
    """Looks at steady flicker, with recorded EEG.

    It streams a drawn trial of the wanted frequency from its first sample, and then another.
    Between questions there is a gap. Looking away is a rest trial or, with none, a gap too.
    """

    def __init__(
        self, recordings: Sequence[Recording], frequencies: Sequence[float], seed: int
    ) -> None:
        super().__init__()
        self._trials: dict[float | None, list[Floats]] = defaultdict(list)
        for recording in recordings:
            for trial in ssvep_trials(recording):
                eeg = samples_between(recording, trial.onset, trial.onset + trial.duration).eeg
                if eeg.size:
                    self._trials[trial.frequency].append(eeg)
        for hertz in frequencies:
            if hertz not in self._trials:
                raise InputError(
                    f"the recordings have no trial at {hertz:g} Hz; give runs that have "
                    "the calibration's frequencies"
                )
        self._stream = SampleStream(recordings[0].rate)
        self._random = np.random.default_rng(seed)
        self._channels = len(recordings[0].channels)
        self._playing: Floats | None = None

    def begin_question(self, now: float) -> None:
        self._playing = None

    def poll(self, now: float) -> Sequence[Report]:
        return self._stream.until(now, self._eeg)

    def _eeg(self, times: Floats) -> Floats:
        count, light = len(times), gazed_light(self)
        choices = self._trials.get(light.frequency if light else None)
        if self.scene.listening is None or not choices:
            return np.full((self._channels, count), np.nan)
        if self._playing is not None and not self._playing.size:
            self.queries += 1
        if self._playing is None or not self._playing.size:
            self._playing = choices[self._random.integers(len(choices))]
        piece, self._playing = self._playing[:, :count], self._playing[:, count:]
        return np.pad(piece, ((0, 0), (0, count - piece.shape[1])), constant_values=np.nan)


def simulated_user(config: Config, seed: int) -> SimulatedUser:
    """A user with generated EEG on the config's electrodes."""
    return SimulatedFlickerUser(len(config.headset.montage), SIMULATED_RATE, seed)


def recorded_user(
    calibration: Calibration, recordings: Sequence[Recording], seed: int
) -> SimulatedUser:
    """A user who answers with the recordings' trials."""
    return RecordedFlickerUser(recordings, calibration.frequencies, seed)
