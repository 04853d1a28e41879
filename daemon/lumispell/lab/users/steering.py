"""People who steer the arrow: by a switch, by simulated imagery, and by recorded imagery."""

from collections import defaultdict, deque
from collections.abc import Sequence

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.calibration import Calibration
from lumispell.core.errors import InputError
from lumispell.core.events import Event
from lumispell.core.scene import Scene, State
from lumispell.core.signals import Recording
from lumispell.core.tick import Report, Switch, Tick
from lumispell.decoding.discriminant import require_unseen
from lumispell.decoding.filters import BandPass
from lumispell.decoding.imagery.trials import REST, WINDOW_SECONDS, movements_of, trials_of
from lumispell.lab.simulated_eeg import SIMULATED_RATE, SimulatedEeg
from lumispell.lab.users.simulated_user import SimulatedUser
from lumispell.lab.users.steering_policy import Intent, SteeringPolicy
from lumispell.lab.users.streams import SampleStream, SplicedPlayer
from lumispell.storage.config import Config

LAG_SECONDS = 1.0
"""From an intent to its effect on the arrow."""

_LAG_DEVIATION = 0.15
"""Seconds. It keeps most lags within the 0.75 to 1.75 s of Blankertz et al. 2007."""
_RHYTHM_HERTZ = (10.0, 24.0)
"""The mu and beta rhythms, which imagined movement weakens."""
_RHYTHM_MICROVOLTS = 12.0
"""A little above the background, as in a good performer. A judgement."""
# What is left of the rhythms of the hand area and of the foot area. Imagined fists have the larger
# effect, so the fit gives them the job of growing.
_RHYTHMS = {Intent.REST: (1.0, 1.0), Intent.TURN: (1.0, 0.6), Intent.GROW: (0.35, 1.0)}
_CUED = {0: Intent.GROW, 1: Intent.TURN, None: Intent.REST}


class _SteeringUser(SimulatedUser):
    def __init__(self, delay: float, seed: int) -> None:
        """`delay` is the part of the lag that passes before an intent is acted on."""
        super().__init__()
        self._random = np.random.default_rng(seed)
        self._policy = SteeringPolicy(LAG_SECONDS)
        self._delay = delay
        self._intent = self._acted = Intent.REST
        self._pending: deque[tuple[float, Intent]] = deque()

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        super().present(tick, scene, events)
        if scene.state is State.CALIBRATING:
            intent = _CUED[scene.cue]
        else:
            steering = scene.listening is not None and not self.is_reading(tick.now)
            intent = self._policy.intent(tick.now, scene.arrow, self.target if steering else None)
        if intent is not self._intent:
            self._intent = intent
            spread = self._random.normal(0, _LAG_DEVIATION) if self._delay else 0.0
            self._pending.append((tick.now + self._delay + spread, intent))
        while self._pending and self._pending[0][0] <= tick.now + self.period / 2:
            self._acted = self._pending.popleft()[1]


class SwitchUser(_SteeringUser):
    """Steers the arrow by pressing one switch."""

    def __init__(self, seed: int) -> None:
        super().__init__(LAG_SECONDS - self.period, seed)
        self._is_down = False

    def poll(self, now: float) -> Sequence[Report]:
        was_down, self._is_down = self._is_down, self._acted is Intent.GROW
        return [Switch(self._is_down)] if self._is_down != was_down else []


class SimulatedImageryUser(_SteeringUser):
    """Steers the arrow by imagined movement, with generated EEG."""

    def __init__(self, channels: int, rate: float, seed: int) -> None:
        # The decoder's window makes up the rest of the lag.
        super().__init__(LAG_SECONDS - WINDOW_SECONDS / 2, seed)
        self._source = SimulatedEeg(channels, rate, seed)
        self._stream = SampleStream(rate)
        self._band = BandPass(2, rate, *_RHYTHM_HERTZ)
        gain = _RHYTHM_MICROVOLTS * np.sqrt(rate / 2 / np.ptp(_RHYTHM_HERTZ))
        over_feet = np.linspace(0, 1, channels)
        self._patterns = gain * np.column_stack([1 - over_feet, over_feet])

    def poll(self, now: float) -> Sequence[Report]:
        return self._stream.until(now, self._eeg)

    def _eeg(self, times: Floats) -> Floats:
        rhythms = self._band.apply(self._random.standard_normal((2, len(times))))
        background = self._source.generate(np.zeros(len(times)))
        return np.asarray(background + (self._patterns * _RHYTHMS[self._acted]) @ rhythms)


class RecordedImageryUser(_SteeringUser):
    """Steers the arrow by imagined movement, with recorded EEG.

    Each new intent streams a drawn trial of its movement from the first sample, then another.
    The lag is the recorded person's own. Relaxing is a rest trial or, with none, a gap.
    """

    def __init__(
        self, recordings: Sequence[Recording], movements: tuple[str, str], seed: int
    ) -> None:
        """`movements` are the one that turns and the one that grows."""
        super().__init__(0.0, seed)
        rate = recordings[0].rate
        trials: dict[str, list[tuple[Floats, int, int]]] = defaultdict(list)
        for recording in recordings:
            for trial in trials_of(recording):
                if trial.duration >= WINDOW_SECONDS:
                    span = round(trial.onset * rate), round((trial.onset + trial.duration) * rate)
                    trials[trial.text].append((recording.eeg, *span))
        for name in movements:
            if name not in trials:
                raise InputError(
                    f"the recordings have no trial of 'imagery {name}'; "
                    "give runs with the calibration's movements"
                )
        gap = np.full((len(recordings[0].channels), round(rate)), np.nan)
        self._trials = {
            Intent.TURN: trials[movements[0]],
            Intent.GROW: trials[movements[1]],
            Intent.REST: trials[REST] or [(gap, 0, gap.shape[1])],
        }
        self._stream = SampleStream(rate)
        self._source = SplicedPlayer(recordings[0].eeg, rate)
        self._playing, self._end = Intent.REST, 0

    def poll(self, now: float) -> Sequence[Report]:
        return self._stream.until(now, self._eeg)

    def _eeg(self, times: Floats) -> Floats:
        pieces, count = [], len(times)
        while count:
            if self._playing is not self._acted or self._source.position >= self._end:
                self._playing, choices = self._acted, self._trials[self._acted]
                eeg, first, self._end = choices[self._random.integers(len(choices))]
                self._source.jump(eeg, first)
            pieces.append(self._source.play(min(count, self._end - self._source.position)))
            count -= pieces[-1].shape[1]
        return np.hstack(pieces)


def simulated_user(config: Config, seed: int) -> SimulatedUser:
    """A user with generated EEG on the config's electrodes."""
    return SimulatedImageryUser(len(config.headset.montage), SIMULATED_RATE, seed)


def recorded_user(
    calibration: Calibration, recordings: Sequence[Recording], seed: int
) -> SimulatedUser:
    """A user who answers with the recordings' trials."""
    for recording in recordings:
        require_unseen(calibration, recording)
    return RecordedImageryUser(recordings, movements_of(calibration), seed)


def switch_user(config: Config, seed: int) -> SimulatedUser:
    """A user of a switch, for whom nothing in the config matters."""
    return SwitchUser(seed)
