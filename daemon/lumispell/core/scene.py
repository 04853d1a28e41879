"""A scene: everything that the person should see right now."""

from dataclasses import dataclass, replace
from enum import StrEnum

from lumispell.core.arrays import Floats
from lumispell.core.question import Question


class State(StrEnum):
    """What the speller is doing, as the outputs and the carer's page need to know it."""

    WARNING = "warning"
    WAITING = "waiting"
    PAUSED = "paused"
    CALIBRATING = "calibrating"
    SPELLING = "spelling"
    MENU = "menu"
    RESTING = "resting"
    STUDY = "study"


@dataclass(frozen=True, slots=True)
class Light:
    """Steady flicker on one target."""

    frequency: float
    brightness: float = 1.0
    """0 to 1."""
    duty: float = 0.5
    phase: float = 0.0
    """In cycles."""


@dataclass(frozen=True, slots=True)
class Flash:
    """One flash. An output shows each `number` once, and reports when with an `Onset`."""

    number: int
    targets: tuple[int, ...]
    seconds: float
    brightness: float = 1.0


@dataclass(frozen=True, slots=True)
class CodeFlicker:
    """Each target flickers by its own code. An output reports what it shows with `ShownFrames`."""

    number: int
    """A new number starts the codes from their first frame."""
    codes: tuple[str, ...]
    """By position: a 0 or a 1 for each frame, repeated without end. All have one length, but for
    an empty one, which is a dark target."""
    rate: float = 60.0
    """Frames a second. A screen comes as near as a whole number of refreshes to a frame allows."""
    brightness: float = 1.0


@dataclass(frozen=True, slots=True)
class Arrow:
    """The pointer that a person steers among the hexagons."""

    angle: float
    """In turns, clockwise from straight up. Hexagon k is centred on k / 6."""
    length: float
    """0 to 1. It selects at 1."""


@dataclass(frozen=True, slots=True, eq=False)
class Commentary:
    """What the demo shows its audience, and a real person would never see."""

    heading: str
    doing: str
    rate: str
    legend: tuple[str, str, str]
    """The names of the gaze, the evidence and the EEG."""
    gaze: int | None
    steered: bool
    """A visitor has the gaze."""
    evidence: tuple[float, ...]
    """0 to 1 for each target, while there is any."""
    eeg: Floats
    """The latest microvolts, (channels, samples)."""
    channels: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Scene:
    """What the outputs should show at this moment.

    With no `lights`, `flash` or `code_flicker`, every output is dark.
    """

    state: State
    text: str = ""
    """The message so far."""
    prompt: str = ""
    """An instruction, a verdict, or what to check. It fills the screen if there is no question."""
    question: Question | None = None
    lights: tuple[Light | None, ...] = ()
    """By position: target 0 is leftmost or topmost, and is LED channel 0."""
    flash: Flash | None = None
    arrow: Arrow | None = None
    listening: int | None = None
    """While the person's response counts, a number that is new for each question or trial."""
    cue: int | None = None
    """The target to attend to in a cued trial."""
    chosen: int | None = None
    """The target just chosen, as feedback."""
    progress: float | None = None
    calling: bool = False
    """A call for help stands: the relay is closed and the buzzer sounds."""
    badge: str = ""
    """A standing label, such as that the user is simulated."""
    code: tuple[tuple[bool, ...], ...] = ()
    """A QR code to show beside the prompt, as rows of dark modules."""
    code_flicker: CodeFlicker | None = None
    cannot_call: bool = False
    """The alarm sounds, since the person has no way to call. A call goes before it."""
    guessed: int = 0
    """How many characters at the end of `text` are only a guess."""
    language: str = "en"
    """Of the words that a screen adds, such as its buttons."""
    caption: str = ""
    """A longer explanation, shown under the prompt when there is no question."""
    said: str = ""
    """The message last spoken, which stands in for the text until the next one is begun."""
    notice: str = ""
    """One standing line that hides nothing, such as that help is coming."""
    menu_target: int | None = None
    """The target that opens the menu if it is held, where the question has no key for that."""
    commentary: Commentary | None = None


def dimmed(scene: Scene, share: float) -> Scene:
    """The scene with every light at `share` of its brightness."""
    if share == 1 or not (scene.lights or scene.flash or scene.code_flicker):
        return scene
    lights = tuple(
        light and Light(light.frequency, light.brightness * share, light.duty, light.phase)
        for light in scene.lights
    )
    flash = scene.flash and replace(scene.flash, brightness=scene.flash.brightness * share)
    code = scene.code_flicker
    code = code and CodeFlicker(code.number, code.codes, code.rate, code.brightness * share)
    return replace(scene, lights=lights, flash=flash, code_flicker=code)
