"""Things that an activity makes happen once."""

from dataclasses import dataclass
from typing import Literal

from lumispell.core.signals import Recording


class Event:
    """Something that happens once in a turn of the loop.

    Every device sees every event, and acts on the kinds that it knows.
    """

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Say(Event):
    """Words for the loudspeaker."""

    text: str
    prompt: bool = False
    """A prompt gives way to whatever is said next. A message is always said to its end."""
    own: bool | None = None
    """Whether it is said in the person's voice. Unless that is given, all but prompts are."""


@dataclass(frozen=True, slots=True)
class Tone(Event):
    """A beep for the buzzer and the loudspeaker. `frequency` is in hertz."""

    frequency: float
    seconds: float
    side: Literal["both", "left", "right"] = "both"


@dataclass(frozen=True, slots=True)
class Confirmed(Event):
    """The person confirmed something that they want to say."""

    text: str
    kind: Literal["message", "phrase", "answer", "call"] = "message"
    question: str = ""
    """What a carer had asked, if this is the answer."""


@dataclass(frozen=True, slots=True, eq=False)
class CarerQuestion:
    """A question that a carer has typed for the person."""

    text: str
    answers: tuple[str, ...] = ()
    """With none, they are yes and no."""


@dataclass(frozen=True, slots=True)
class Mark(Event):
    """An annotation for the recording. `time` is on the loop's clock, and may be in the past."""

    time: float
    duration: float
    text: str


@dataclass(frozen=True, slots=True, eq=False)
class TrialsCollected(Event):
    """Calibration has its trials, and they are ready to be fitted."""

    recording: Recording
