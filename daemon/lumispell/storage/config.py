"""The config file. Each setting is declared here, once: type, bounds, help, owner and default.

`make settings` writes the sample config and the manual's table from these declarations.
"""

import os
import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from lumispell.core.errors import InputError
from lumispell.core.ways_in import DECODER_NAMES, SPELLER_NAMES
from lumispell.language.folders import LANGUAGES
from lumispell.storage.toml_tables import Within, read_toml

CONFIG_VERSION = 1
SERVICE_CONFIG = Path("/etc/lumispell/config.toml")
SERVICE_SOCKET = Path("/run/lumispell/control.sock")

Frequency = Annotated[float, Within(1, 60)]
if TYPE_CHECKING:
    SpellerName = str
    DecoderName = str
    LanguageCode = str
else:
    SpellerName = Literal[SPELLER_NAMES]
    DecoderName = Literal[DECODER_NAMES]
    LanguageCode = Literal[LANGUAGES]


@dataclass(frozen=True)
class Help:
    """What a setting means, inside `Annotated`. Its subclass says whose the setting is."""

    text: str


class ForKit(Help):
    """A setting of the hardware or the installation, which is the same for everyone."""


class ForPerson(Help):
    """A setting that suits one person."""


@dataclass(frozen=True)
class HeadsetSettings:
    """Which amplifier there is, and how it is wired."""

    board: Annotated[
        str,
        ForKit(
            "`cyton`, `cyton-daisy`, `ganglion`, any other BrainFlow board by name or number, "
            "or `lsl` for a Lab Streaming Layer stream."
        ),
    ] = "cyton"
    port: Annotated[str, ForKit("Its serial port. `auto` finds the dongle.")] = "auto"
    address: Annotated[
        str,
        ForKit(
            "A Bluetooth address, serial number or `host:port`, for boards that need one. "
            "For `lsl`, the stream's name or source id."
        ),
    ] = ""
    driver: Annotated[
        Literal["auto", "brainflow", "direct"],
        ForKit("`auto` takes BrainFlow if it loads, and else `direct`, which reads only a Cyton."),
    ] = "auto"
    channels: Annotated[
        tuple[str, ...],
        Within(1, 64),
        ForPerson(
            "The electrode on each input, in order, up to 16 in all. An empty name skips one."
        ),
    ] = ("O1", "Oz", "O2", "PO3", "POz", "PO4", "PO7", "PO8")
    sync: Annotated[
        bool,
        ForKit("The LED box's sync output is wired, through its optocoupler, to the Cyton's D12."),
    ] = False

    def __post_init__(self) -> None:
        names = [name.lower() for name in self.montage]
        if not 1 <= len(names) <= 16 or len(set(names)) < len(names):
            raise InputError("'headset.channels' must name 1 to 16 electrodes, each once")

    @property
    def montage(self) -> tuple[str, ...]:
        return tuple(name for name in self.channels if name)


@dataclass(frozen=True)
class LightSettings:
    """How the targets flicker."""

    preset: Annotated[
        Literal["standard", "comfort"],
        ForKit("`comfort`, for LEDs, flickers faster and gives a weaker response."),
    ] = "standard"
    frequencies: Annotated[
        tuple[Frequency, ...] | None,
        Within(2, 8),
        ForKit("In place of the preset, one for each target, of 1 to 60 Hz. The LED box has six."),
    ] = None
    spare_frequencies: Annotated[
        tuple[Frequency, ...],
        Within(0, 4),
        ForKit("Calibration tries these too, and keeps the best."),
    ] = ()
    brightness: Annotated[
        float,
        Within(0.05, 1),
        ForPerson("Flicker can cause seizures, so use the lowest that works."),
    ] = 0.6

    def __post_init__(self) -> None:
        tried = (self.frequencies or ()) + self.spare_frequencies
        if len(set(tried)) < len(tried):
            raise InputError("'lights.frequencies' has a frequency twice; each needs its own")


@dataclass(frozen=True)
class LedSettings:
    """The LED box."""

    enabled: Annotated[
        bool, ForKit("The LED box does the flickering, and a display only shows the labels.")
    ] = False
    port: Annotated[str, ForKit("Its serial port. `auto` finds the box.")] = "auto"
    relay: Annotated[
        Literal["call", "alarm", "fail-safe"],
        ForKit(
            "What the relay signals. `alarm` adds the cannot-call alarm to calls. "
            "`fail-safe` adds loss of power too, and is wired to the other contact."
        ),
    ] = "call"


@dataclass(frozen=True)
class DisplaySettings:
    """The screen in front of the person."""

    enabled: Annotated[bool, ForKit("There is a screen.")] = True
    fullscreen: Annotated[bool, ForKit("Fill the screen, in place of a window.")] = True
    width: Annotated[int, Within(320, 7680), ForKit("The window's width in pixels.")] = 800
    height: Annotated[int, Within(240, 4320), ForKit("The window's height in pixels.")] = 480
    layout: Annotated[
        Literal["horizontal", "vertical"],
        ForPerson("`vertical` suits someone who can only look up and down."),
    ] = "horizontal"


class _Unstated(float):
    """A default that can be told from the same number when it is stated."""


_UNSTATED_PAUSE = _Unstated(1.0)


@dataclass(frozen=True)
class SpellingSettings:
    """The way in, the language and the pace."""

    speller: Annotated[SpellerName, ForPerson("How the letters are offered.")] = "adaptive"
    decoder: Annotated[
        DecoderName, ForPerson("How a choice is read. `auto` suits the speller.")
    ] = "auto"
    language: Annotated[
        LanguageCode, ForPerson("It sets the alphabet, the prompts and the voice.")
    ] = "en"
    model: Annotated[
        str,
        ForKit("A model file in place of the packaged one. The service cannot read under /home."),
    ] = ""
    reading_seconds: Annotated[
        float,
        Within(0.3, 30),
        ForPerson(
            "A fixed pause to read each question, in seconds. Unless one is stated, the pause "
            "follows the question and the person."
        ),
    ] = _UNSTATED_PAUSE
    learn: Annotated[
        bool, ForPerson("Learn the person's words, accuracy and speed from confirmed messages.")
    ] = True

    @property
    def follows_pace(self) -> bool:
        """Whether the pause is left to follow the question and the person."""
        return isinstance(self.reading_seconds, _Unstated)


@dataclass(frozen=True)
class HexSettings:
    """The arrow of the `hex` speller."""

    turn_seconds: Annotated[
        float, Within(2, 60), ForPerson("The seconds for one whole turn of the arrow.")
    ] = 9.0
    grow_seconds: Annotated[
        float, Within(0.2, 10), ForPerson("The seconds for it to grow to full length.")
    ] = 1.5
    delete_prior: Annotated[
        float, Within(0.001, 0.5), ForPerson("How likely delete is taken to be.")
    ] = 0.1


@dataclass(frozen=True)
class BedsideSettings:
    """Speech and rest."""

    speech: Annotated[bool, ForKit("Speak each message.")] = True
    spoken_prompts: Annotated[
        Literal["auto", "always", "never"],
        ForPerson("Speak the prompts too. `auto` does so when there is no display."),
    ] = "auto"
    rest_after_seconds: Annotated[
        float, Within(20, 86400), ForPerson("Rest after this many seconds with no answer.")
    ] = 90.0
    quiet_hours: Annotated[
        str, ForPerson("Such as `22:00-07:00`. Rest is then dark, and gaze cannot wake it or call.")
    ] = ""
    private_draft: Annotated[
        bool, ForPerson("Keep a message off the carer's page until it is confirmed.")
    ] = False

    def __post_init__(self) -> None:
        self.quiet_minutes()

    def quiet_minutes(self) -> tuple[int, int] | None:
        """The start and end of the quiet hours, in minutes after midnight."""
        if not self.quiet_hours.strip():
            return None
        clock = r"\s*([01]?\d|2[0-3])[:.]([0-5]\d)\s*"
        found = re.fullmatch(f"{clock}[-\u2013]{clock}", self.quiet_hours)
        if not found:
            raise InputError("'bedside.quiet_hours' is not a span of time; write it as 22:00-07:00")
        return int(found[1]) * 60 + int(found[2]), int(found[3]) * 60 + int(found[4])


@dataclass(frozen=True)
class VoiceSettings:
    """How the person sounds."""

    name: Annotated[
        Literal["pico", "pico-us", "espeak"],
        ForPerson(
            "The voice. `pico` is a woman's, and `pico-us` has an American accent in English. "
            "`espeak` is a man's, and robotic."
        ),
    ] = "pico"
    volume: Annotated[
        float, Within(0.1, 1), ForPerson("How loud it is. A call and an alarm are always at 1.")
    ] = 0.8
    speed: Annotated[float, Within(0.5, 2), ForPerson("How fast it speaks, where 1 is usual.")] = (
        1.0
    )
    pitch: Annotated[float, Within(0.5, 2), ForPerson("How high it is, where 1 is usual.")] = 1.0


@dataclass(frozen=True)
class SoundSettings:
    """Where the kit's sound goes."""

    speaker: Annotated[
        str, ForKit("A sound card's id or name, as `aplay -l` lists it. `auto` prefers one on USB.")
    ] = "auto"


@dataclass(frozen=True)
class StorageSettings:
    """Where things are kept."""

    directory: Annotated[
        str,
        ForKit("The data folder. The service may write only to its own. A change needs a restart."),
    ] = ""
    socket: Annotated[
        str,
        ForKit(
            "The control socket. Empty means the service's own, or else one in the data folder. "
            "A change needs a restart."
        ),
    ] = ""
    record: Annotated[
        bool, ForKit("Keep the EEG of calibration and spelling. It fills a card, and wears it.")
    ] = False


@dataclass(frozen=True)
class PageSettings:
    """Where the carer's page is served. A change needs the page's service to be restarted."""

    listen: Annotated[
        str, ForKit("`127.0.0.1` is this computer only. `0.0.0.0` lets paired phones in.")
    ] = "127.0.0.1"
    port: Annotated[int, Within(0, 65535), ForKit("The TCP port of the page.")] = 8737
    hostnames: Annotated[
        tuple[str, ...], ForKit("Further names by which the page may be reached.")
    ] = ()


@dataclass(frozen=True)
class DeviceSettings:
    """How the outputs are chosen."""

    detect: Annotated[
        bool,
        ForKit(
            "Use the display and the LED box that are plugged in, whatever their `enabled` says. "
            "With no display, the speller is `menu`."
        ),
    ] = False


@dataclass(frozen=True)
class LslSettings:
    """What is published over Lab Streaming Layer."""

    markers: Annotated[
        bool,
        ForKit(
            "Publish each stimulus and selection, for anyone on the network to record. "
            "There is no text in them, but a message could be worked out from them."
        ),
    ] = False


@dataclass(frozen=True)
class Config:
    """The whole config file, section by section."""

    version: int = CONFIG_VERSION
    headset: HeadsetSettings = HeadsetSettings()
    lights: LightSettings = LightSettings()
    leds: LedSettings = LedSettings()
    display: DisplaySettings = DisplaySettings()
    spelling: SpellingSettings = SpellingSettings()
    hex: HexSettings = HexSettings()
    bedside: BedsideSettings = BedsideSettings()
    storage: StorageSettings = StorageSettings()
    page: PageSettings = PageSettings()
    voice: VoiceSettings = VoiceSettings()
    sound: SoundSettings = SoundSettings()
    devices: DeviceSettings = DeviceSettings()
    lsl: LslSettings = LslSettings()

    def __post_init__(self) -> None:
        if self.version != CONFIG_VERSION:
            raise InputError(
                f"'version' is {self.version}, and this release reads {CONFIG_VERSION}; "
                "correct it or upgrade Lumispell"
            )


def read_config(path: Path) -> Config:
    return as_read_from(path, read_toml(path, "config", Config))


def as_read_from(path: Path, config: Config) -> Config:
    """The service's config implies the service's socket.

    The speller, the page and `ctl` each have another data folder, and would not meet in it.
    """
    if config.storage.socket or os.path.realpath(path) != os.path.realpath(SERVICE_CONFIG):
        return config
    return replace(config, storage=replace(config.storage, socket=str(SERVICE_SOCKET)))
