"""Plays EEG of someone who chooses nothing through the dialogue, and counts what comes of it."""

from collections.abc import Sequence
from dataclasses import asdict, astuple, dataclass

from lumispell.core.calibration import Calibration
from lumispell.core.errors import InputError
from lumispell.core.events import Confirmed, Event, Mark
from lumispell.core.scene import Scene
from lumispell.core.signals import Recording
from lumispell.core.tick import Tick
from lumispell.core.ways_in import needs_eeg
from lumispell.decoding.channels import in_montage
from lumispell.decoding.training_set import check_rate
from lumispell.lab.harness import Harness
from lumispell.lab.users.idle import IdleUser
from lumispell.storage.config import Config, HeadsetSettings, LightSettings, SpellingSettings
from lumispell.storage.people import Store


@dataclass
class IdleCounts:
    """What the speller did that nobody meant. Counts add up with `+`."""

    seconds: float = 0.0
    """Of EEG."""
    listening_seconds: float = 0.0
    """The part of that in which an answer would have counted."""
    selections: int = 0
    characters: int = 0
    """Added to the text, or taken from it."""
    spoken: int = 0
    calls: int = 0
    wakes: int = 0

    def __add__(self, other: "IdleCounts") -> "IdleCounts":
        return IdleCounts(*map(sum, zip(astuple(self), astuple(other), strict=True)))

    @property
    def per_hour(self) -> float:
        """Selections an hour."""
        return 3600 * self.selections / self.seconds if self.seconds else 0.0

    def fields(self) -> dict[str, object]:
        return asdict(self) | {"selections_per_hour": self.per_hour}

    def summary(self) -> str:
        return (
            f"{self.seconds:.0f} s of EEG, {self.listening_seconds:.0f} s of it listened to. "
            f"Selections: {self.selections} ({self.per_hour:.1f} an hour). "
            f"Characters: {self.characters}. Spoken: {self.spoken}. Calls: {self.calls}. "
            f"Wakes: {self.wakes}."
        )


class IdleReplay(Harness):
    """The whole appliance, freshly started at spelling, with one recording to play."""

    def __init__(
        self, recording: Recording, spelling: SpellingSettings, calibration: Calibration | None
    ) -> None:
        """With no calibration it is set up as for a new person, on the recording's channels."""
        if not needs_eeg(spelling.decoder):
            raise InputError(f"the {spelling.decoder} input reads no EEG; choose another --decoder")
        self._recording = in_montage(recording, calibration.channels) if calibration else recording
        lights = LightSettings(frequencies=(calibration and calibration.frequencies) or None)
        config = Config(headset=_headset_for(self._recording), lights=lights, spelling=spelling)
        store, self._user = Store(None), IdleUser()
        store.person.calibration.set(calibration)
        super().__init__(config, self._user, store=store)
        if self.session.bedside is None:
            raise InputError(
                f"the {spelling.speller} speller with the decoder '{spelling.decoder}' cannot run "
                "uncalibrated; give a --calibration of its kind"
            )
        # The appliance would fall back on no calibration, and the figures would not be this one's.
        if calibration and not self.steward.calibrated:
            raise InputError("the calibration does not suit this speller; leave out --speller")
        if frequencies := self.steward.plan.way_in.frequencies:
            check_rate(recording.rate, frequencies)
        self.session.warning_acknowledged = True
        self._counts = IdleCounts()
        self._text, self._resting, self._listening_since = "", False, float("inf")

    def play(self) -> IdleCounts:
        """Play the recording from start to end, from wherever the dialogue now is."""
        self._counts = IdleCounts(seconds=self._recording.eeg.shape[1] / self._recording.rate)
        self._user.play(self._recording)
        self.run_until(lambda: self._user.finished)
        return self._counts

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        super().present(tick, scene, events)
        counts, text, bedside = self._counts, self.session.text, self.session.bedside
        resting = bedside is not None and bedside.resting
        kinds = [event.kind for event in events if isinstance(event, Confirmed)]
        counts.calls += kinds.count("call")
        counts.spoken += len(kinds) - kinds.count("call")
        counts.selections += sum(
            isinstance(event, Mark) and event.text.startswith("chose ") for event in events
        )
        counts.characters += _characters_changed(self._text, text)
        counts.wakes += self._resting and not resting
        counts.listening_seconds += max(0.0, tick.now - self._listening_since)
        self._text, self._resting = text, resting
        self._listening_since = float("inf") if scene.listening is None else tick.now


def _headset_for(recording: Recording) -> HeadsetSettings:
    try:
        return HeadsetSettings(channels=recording.channels)
    except InputError:
        raise InputError(
            f"a headset has 1 to 16 electrodes, each named once, and the recording has "
            f"{len(recording.channels)}; choose some with --channels"
        ) from None


def _characters_changed(before: str, after: str) -> int:
    """How many were taken from the end of a text, and how many were then added."""
    kept = next((at for at, (a, b) in enumerate(zip(before, after, strict=False)) if a != b), None)
    return len(before) + len(after) - 2 * (min(len(before), len(after)) if kept is None else kept)
