"""What devices report, and the tick that brings it to an activity."""

from dataclasses import dataclass
from typing import Literal

from lumispell.core.signals import Samples


@dataclass(frozen=True, slots=True)
class Command:
    """An order from a carer, a button or the appliance itself."""

    name: str
    value: object = None


@dataclass(frozen=True, slots=True)
class Onset:
    """When the flash with this number really appeared, on the loop's clock."""

    number: int
    time: float


@dataclass(frozen=True, slots=True)
class FlickerOnset:
    """When steady flicker really began, which is the moment that its phases count from."""

    time: float


@dataclass(frozen=True, slots=True)
class ShownFrames:
    """The frames of the `CodeFlicker` with this number that have appeared since the last report.

    Each stayed until the next one appeared, so a frame that was dropped is simply missing.
    """

    number: int
    frames: tuple[int, ...]
    """Counted from 0 at the onset, and not wrapped at the end of the code."""
    times: tuple[float, ...]
    until: float
    """What was shown after this time is not yet known."""


@dataclass(frozen=True, slots=True)
class SyncTiming:
    """What the sync line has shown of the EEG's timestamps, in seconds."""

    lag: float | None = None
    """How much later than the truth they are."""
    error: float | None = None
    """The root mean square of what is left in an onset once the lag is taken out."""
    seen: int = 0
    """How many rises of the line the headset has seen."""
    missed: int = 0


@dataclass(frozen=True, slots=True)
class Edge:
    """A change of level on one of the LED box's lines, on the loop's clock."""

    line: Literal["photodiode", "sync"]
    high: bool
    time: float


@dataclass(frozen=True, slots=True)
class Switch:
    """The select button, an assistive switch or the space bar went down or came up."""

    pressed: bool


Report = Samples | Command | Onset | Edge | Switch | FlickerOnset | ShownFrames


@dataclass(frozen=True, slots=True)
class Tick:
    """One turn of the loop."""

    now: float
    samples: Samples | None = None
    commands: tuple[Command, ...] = ()
    onsets: tuple[Onset, ...] = ()
    edges: tuple[Edge, ...] = ()
    switches: tuple[Switch, ...] = ()
    problem: str = ""
    """What a carer should check, while a device is out of order."""
    flicker_onsets: tuple[FlickerOnset, ...] = ()
    shown: tuple[ShownFrames, ...] = ()
    sync: SyncTiming | None = None
    """Set where the sync line is wired. Onsets and frames have then been moved by its lag, so
    that they are on the clock of `samples`."""
    problem_source: str = ""
    """Which part has the problem: `headset`, `electrodes`, `leds` or `display`."""
