"""People who answer coded flicker: one simulated, and one played from real trials."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from random import Random

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.calibration import Calibration
from lumispell.core.code_frames import FrameCounter
from lumispell.core.errors import InputError
from lumispell.core.events import Event
from lumispell.core.scene import Scene
from lumispell.core.signals import Recording
from lumispell.core.tick import Report, ShownFrames, Tick
from lumispell.decoding.code.preprocessing import check_rate
from lumispell.decoding.code.sequences import CodeTrial, code_trials, gold_codes
from lumispell.decoding.playback import samples_between
from lumispell.lab.simulated_eeg import SIMULATED_RATE, SimulatedEeg
from lumispell.lab.users.simulated_user import SimulatedUser
from lumispell.lab.users.streams import SampleStream
from lumispell.storage.config import Config

# Seconds by which samples come late, so that a display has reported every frame that they follow.
_DELAY_SECONDS = 0.06
# The response grows far more slowly than the brightness does.
_BRIGHTNESS_EXPONENT = 0.3
# The generated head is made for steady flicker. This makes it answer codes about as quickly as the
# recorded people do.
_GAIN = 1.25
# Changes of light that are remembered: far more than fall in that delay.
_REMEMBERED = 240


def drive_of(luminance: float) -> float:
    """What a lit frame gives the generated head, for a luminance from 0 to 1."""
    return float(_GAIN * luminance**_BRIGHTNESS_EXPONENT)


class SimulatedCodeUser(SimulatedUser):
    """Looks at coded flicker, with generated EEG. With no output, it reports the frames itself."""

    def __init__(self, channels: int, rate: float, seed: int) -> None:
        super().__init__()
        self._source = SimulatedEeg(channels, rate, seed)
        self._stream = SampleStream(rate)
        self._counter: FrameCounter | None = None
        self._own: ShownFrames | None = None
        self._has_output = False
        self._seen = deque([(-math.inf, 0.0)], maxlen=_REMEMBERED)
        """When the light at the gaze changed, and to what."""

    def poll(self, now: float) -> Sequence[Report]:
        self._own = self._counter.until(now) if self._counter and not self._has_output else None
        return [*filter(None, [self._own]), *self._stream.until(now - _DELAY_SECONDS, self._eeg)]

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        before, target = self.scene.code_flicker, self.target
        self._has_output |= any(shown is not self._own for shown in tick.shown)
        for shown in tick.shown:
            if before and shown.number == before.number and shown is not self._unwanted():
                code = "" if target is None else "".join(before.codes[target : target + 1])
                level = drive_of(before.brightness)
                for frame, time in zip(shown.frames, shown.times, strict=True):
                    self._see(time, level * (bool(code) and code[frame % len(code)] == "1"))
        super().present(tick, scene, events)
        flicker = scene.code_flicker
        if (flicker and flicker.number) != (before and before.number):
            self._see(tick.now, 0.0)
            self._counter = (
                FrameCounter(flicker.number, tick.now, flicker.rate) if flicker else None
            )

    def _unwanted(self) -> ShownFrames | None:
        return self._own if self._has_output else None

    def _see(self, time: float, level: float) -> None:
        self._seen.append((max(time, self._seen[-1][0]), level))

    def _eeg(self, times: Floats) -> Floats:
        while len(self._seen) > 1 and self._seen[1][0] <= times[0]:
            self._seen.popleft()
        changes, levels = np.array(self._seen).T
        return self._source.generate(levels[np.searchsorted(changes, times, "right") - 1])


@dataclass(frozen=True, eq=False)
class _RecordedLook:
    """A recorded trial's EEG, whose first sample was taken `lead` seconds after its onset."""

    trial: CodeTrial
    eeg: Floats
    lead: float

    @property
    def seconds(self) -> float:
        """Whole showings of its code if it has any, after which another trial goes on in step."""
        showing = len(self.trial.code) / self.trial.frame_rate
        return math.floor(self.trial.duration / showing + 0.01) * showing or self.trial.duration


class RecordedCodeUser(SimulatedUser):
    """Looks at coded flicker, with recorded EEG.

    Which code a key has is arbitrary. So for each question it draws a trial, deals its code to the
    wanted key, and deals other codes of the family to the other keys at random. A key that is read
    while lit gets a trial too. Between questions, and with the gaze on no key, there is a gap.
    No trial comes twice without a call of `on_reuse`.
    """

    def __init__(self, recordings: Sequence[Recording], seed: int) -> None:
        super().__init__()
        self._looks = [look for recording in recordings for look in _looks_of(recording)]
        if not self._looks:
            raise InputError("the recordings have no coded trial; annotate them as 'code 60 0110…'")
        self._family = family_of(list(dict.fromkeys(look.trial.code for look in self._looks)))
        self._rate, self._channels = recordings[0].rate, len(recordings[0].channels)
        self._stream = SampleStream(self._rate)
        self._chance = Random(seed)
        self._left = self._shuffled()
        self._dealt: dict[int | None, tuple[_RecordedLook, float]] = {}
        """By target: its trial, and that trial's onset on the loop's clock."""
        self._counter: FrameCounter | None = None
        self._number = 0
        self._playing: _RecordedLook | None = None

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        super().present(tick, scene, events)
        if scene.code_flicker is None:
            self._counter, self._dealt = None, {}
        elif scene.code_flicker.number != self._number:
            self._deal(tick.now)

    def _deal(self, now: float) -> None:
        assert self.scene.code_flicker is not None and self.deal is not None
        lit = [target for target, code in enumerate(self.scene.code_flicker.codes) if code]
        looked_at = dict.fromkeys([self.wanted, *self.glances_after(now)])
        targets = [target for target in looked_at if target in lit]
        if len({look.trial.code for look in self._left}) < len(targets):
            self.on_reuse()
            self._left = self._shuffled()
        self._dealt = {}
        codes: dict[int | None, str] = {}
        for target in targets:
            unused = (look for look in self._left if look.trial.code not in codes.values())
            if look := next(unused, None):
                self._left.remove(look)
                self._dealt[target], codes[target] = (look, now), look.trial.code
        others = [code for code in self._family if code not in codes.values()]
        spare = iter(self._chance.sample(others, len(lit) - len(codes)))
        dealt = [
            codes.get(target) or next(spare) if code else ""
            for target, code in enumerate(self.scene.code_flicker.codes)
        ]
        first = next(iter(self._dealt.values()), (self._looks[0], now))[0]
        # The onset lies as far before a sample as it did in the recording.
        onset = self._stream.next_time - first.lead
        self._dealt = {target: (look, onset) for target, (look, _) in self._dealt.items()}
        self._number = self.deal(dealt).number
        self._counter = FrameCounter(self._number, onset, first.trial.frame_rate)

    def poll(self, now: float) -> Sequence[Report]:
        samples = self._stream.until(now, self._eeg)
        shown = self._counter.until(now) if self._counter else None
        self._follow_on(now)
        return [*filter(None, [shown]), *samples]

    def _follow_on(self, now: float) -> None:
        """After a trial that drew no answer comes one with the same code, or else a new deal."""
        if self.wanted not in self._dealt:
            return
        ended, onset = self._dealt[self.wanted]
        if now < onset + ended.seconds:
            return
        self.queries += 1
        same = next((look for look in self._left if look.trial.code == ended.trial.code), None)
        if same and ended.seconds * ended.trial.frame_rate > len(ended.trial.code) - 1:
            self._left.remove(same)
            self._dealt[self.wanted] = same, onset + ended.seconds
        else:
            self._deal(now)

    def _shuffled(self) -> list[_RecordedLook]:
        return self._chance.sample(self._looks, len(self._looks))

    def _eeg(self, times: Floats) -> Floats:
        return np.hstack([self._gaze(part, target) for part, target in self.gaze_during(times)])

    def _gaze(self, times: Floats, target: int | None) -> Floats:
        eeg = np.full((self._channels, len(times)), np.nan)
        look, onset = self._dealt.get(target, (None, 0.0))
        if look is not None:
            first = round((times[0] - onset - look.lead) * self._rate)
            piece = look.eeg[:, max(0, first) : max(0, first) + len(times)]
            eeg[:, : piece.shape[1]] = piece
            # One missing sample restarts the filter, which a jump between trials would set ringing.
            if self._playing not in (look, None):
                eeg[:, 0] = np.nan
        self._playing = look
        return eeg


def family_of(recorded: Sequence[str]) -> list[str]:
    """As many codes as a keyboard needs: those recorded, and more of their kind.

    The exclusive or of three Gold codes is another of their family. Our own codes fill any rest.
    """
    size, length = len(gold_codes()), len(recorded[0])
    family = dict.fromkeys(recorded)
    first, *others = (int(code, 2) for code in recorded if len(code) == length)
    for second, third in combinations(others[:size], 2):
        if len(family) < size and (bits := first ^ second ^ third):
            family[f"{bits:0{length}b}"] = None
    return list(family | dict.fromkeys(gold_codes()))[: max(size, len(recorded))]


def _looks_of(recording: Recording) -> list[_RecordedLook]:
    check_rate(recording)
    looks = []
    for trial in code_trials(recording):
        samples = samples_between(recording, trial.onset, trial.onset + trial.duration)
        if samples.count:
            looks.append(_RecordedLook(trial, samples.eeg, samples.start - trial.onset))
    return looks


def simulated_user(config: Config, seed: int) -> SimulatedUser:
    """A user with generated EEG on the config's electrodes."""
    return SimulatedCodeUser(len(config.headset.montage), SIMULATED_RATE, seed)


def recorded_user(
    calibration: Calibration, recordings: Sequence[Recording], seed: int
) -> SimulatedUser:
    """A user who answers with the recordings' trials."""
    return RecordedCodeUser(recordings, seed)
