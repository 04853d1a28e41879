"""People who answer steady flicker: one simulated, and one played from real trials."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.calibration import Calibration
from lumispell.core.errors import InputError
from lumispell.core.scene import Light, Scene
from lumispell.core.signals import Recording
from lumispell.core.tick import Report
from lumispell.decoding.annotations import ssvep_trials
from lumispell.decoding.playback import samples_between
from lumispell.lab.simulated_eeg import SIMULATED_RATE, SimulatedEeg
from lumispell.lab.users.simulated_user import SimulatedUser
from lumispell.lab.users.streams import SampleStream
from lumispell.lab.users.trial_deck import TrialDeck
from lumispell.storage.config import Config

_REACTION_SECONDS = 0.3
"""From the lights coming on until the gaze is on one: a usual reaction time."""
# The response grows far more slowly than the brightness does.
_BRIGHTNESS_EXPONENT = 0.3
_BUILD_UP_SECONDS = 1.0
"""From the start of a recorded trial until its response is full, as in public LED recordings."""


def luminance(light: Light | None, times: Floats) -> Floats:
    if light is None:
        return np.zeros(len(times))
    wave = 0.5 + 0.5 * np.sin(2 * np.pi * (light.frequency * times + light.phase))
    return np.asarray(light.brightness**_BRIGHTNESS_EXPONENT * wave)


def gazed_light(person: SimulatedUser) -> Light | None:
    return _light_on(person.scene, person.target)


def _light_on(scene: Scene, target: int | None) -> Light | None:
    return scene.lights[target] if target is not None and target < len(scene.lights) else None


class SimulatedFlickerUser(SimulatedUser):
    """Looks at steady flicker, with generated EEG."""

    def __init__(self, channels: int, rate: float, seed: int) -> None:
        super().__init__()
        self._source = SimulatedEeg(channels, rate, seed)
        self._stream = SampleStream(rate)
        self._arrives = 0.0

    def begin_question(self, now: float) -> None:
        # A reader's gaze is on its way already, so it needs no time to react to the lights.
        self._arrives = now + (0.0 if self.has_read else _REACTION_SECONDS)

    def poll(self, now: float) -> Sequence[Report]:
        return self._stream.until(now, self._eeg)

    def _eeg(self, times: Floats) -> Floats:
        seen = [luminance(_light_on(self.scene, at), part) for part, at in self.gaze_during(times)]
        return self._source.generate(np.concatenate(seen) * (times >= self._arrives))


class RecordedFlickerUser(SimulatedUser):
    """Looks at steady flicker, with recorded EEG.

    It streams a drawn trial of the wanted frequency from its first sample, and then another.
    Between questions there is a gap. Looking away is a rest trial or, with none, a gap too. A
    reader's glance at a lit label is the next piece of a trial that is set aside for glances,
    from where its response is full. No sample comes twice without a call of `on_reuse`.
    """

    def __init__(
        self, recordings: Sequence[Recording], frequencies: Sequence[float], seed: int
    ) -> None:
        super().__init__()
        trials: dict[Hashable, list[Floats]] = defaultdict(list)
        for recording in recordings:
            for trial in ssvep_trials(recording):
                eeg = samples_between(recording, trial.onset, trial.onset + trial.duration).eeg
                if eeg.size:
                    trials[trial.frequency].append(eeg)
        for hertz in frequencies:
            if hertz not in trials:
                raise InputError(
                    f"the recordings have no trial at {hertz:g} Hz; give runs that have "
                    "the calibration's frequencies"
                )
        rate = recordings[0].rate
        self._stream = SampleStream(rate)
        self._deck = TrialDeck(trials, seed, self._start_over)
        self._build_up = round(_BUILD_UP_SECONDS * rate)
        self._nothing = np.zeros((len(recordings[0].channels), 0))
        self._playing: dict[float | None, Floats] = {}
        """What is left of this question's trial, by frequency."""
        self._for_glances: dict[float | None, Floats] = {}
        self._unsent: list[Floats] = []

    def begin_question(self, now: float) -> None:
        self._playing.clear()

    def poll(self, now: float) -> Sequence[Report]:
        return self._stream.until(now, self._eeg)

    def _start_over(self) -> None:
        self._playing.clear()
        self._for_glances.clear()
        for piece in self._unsent:
            piece[:] = np.nan
        self.on_reuse()

    def _eeg(self, times: Floats) -> Floats:
        self._unsent = []
        for part, target in self.gaze_during(times):
            self._unsent.append(self._look(part, target))
        return np.hstack(self._unsent)

    def _look(self, times: Floats, target: int | None) -> Floats:
        light, piece = _light_on(self.scene, target), self._nothing
        hertz = light.frequency if light else None
        if self.scene.listening is not None and self._deck.holds(hertz):
            play = self._glance if self.is_reading(times[0]) else self._gaze
            piece = play(hertz, len(times))
        eeg = np.full((len(piece), len(times)), np.nan)
        eeg[:, : piece.shape[1]] = piece
        return eeg

    def _gaze(self, hertz: float | None, count: int) -> Floats:
        left = self._playing.get(hertz)
        if left is None or not left.size:
            self.queries += left is not None
            left = self._deck.draw(hertz)
        self._playing[hertz] = left[:, count:]
        return left[:, :count]

    def _glance(self, hertz: float | None, count: int) -> Floats:
        left = self._for_glances.get(hertz, self._nothing)
        if not left.size:
            trial = self._deck.draw(hertz)
            left = trial[:, min(self._build_up, trial.shape[1] // 2) :]
        self._for_glances[hertz] = left[:, count:]
        return left[:, :count]


def simulated_user(config: Config, seed: int) -> SimulatedUser:
    """A user with generated EEG on the config's electrodes."""
    return SimulatedFlickerUser(len(config.headset.montage), SIMULATED_RATE, seed)


def recorded_user(
    calibration: Calibration, recordings: Sequence[Recording], seed: int
) -> SimulatedUser:
    """A user who answers with the recordings' trials."""
    return RecordedFlickerUser(recordings, calibration.frequencies, seed)
