"""The real devices that a config calls for."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Literal, TypeVar, cast

from lumispell.appliance.detection import with_found_outputs
from lumispell.appliance.resolved_config import ResolvedConfig, check_outputs, resolve_config
from lumispell.decoding.frequencies import collisions
from lumispell.devices.device import Device
from lumispell.devices.headsets import open_headset
from lumispell.devices.headsets.boards import board_for
from lumispell.devices.leds import CHANNELS, LedBox
from lumispell.devices.lsl.liblsl import MARKERS_SETTING, load_pylsl
from lumispell.devices.speech import Speech
from lumispell.storage.config import Config, DisplaySettings, LedSettings

if TYPE_CHECKING:
    from lumispell.devices.display import Display

T = TypeVar("T")


def resolve_for_hardware(config: Config) -> ResolvedConfig:
    """Also refuses a config that no real devices could carry out."""
    plan = resolve_config(with_found_outputs(config))
    check_outputs(plan, CHANNELS)
    if plan.way_in.needs_headset:
        board_for(config.headset)
    if config.lsl.markers:
        load_pylsl(MARKERS_SETTING)
    return plan


class Hardware:
    """Opens, keeps and closes the real devices as the config changes."""

    def __init__(self) -> None:
        self._open: dict[str, tuple[object, Device]] = {}

    def follow(self, plan: ResolvedConfig) -> None:
        """Open what is new and close what has gone. A device with the same settings is kept."""
        config, language = plan.config, plan.model.alphabet.language
        on_leds = config.leds.enabled and plan.way_in.led_channels is not None
        self._keep("headset", plan.way_in.needs_headset and config.headset, open_headset)
        self._keep("leds", config.leds.enabled and (config.leds, on_leds), _led_box)
        self._keep("display", config.display.enabled and (config.display, not on_leds), _display)
        for display in self.devices("display"):
            cast("Display", display).try_again()
        self._keep("markers", config.lsl.markers, _marker_outlet)
        self._keep("speech", config.bedside.speech and language, Speech)
        for speech in self.devices("speech"):  # in place, so that nothing being said is cut off
            assert isinstance(speech, Speech)
            speech.voice, speech.speaker = config.voice, config.sound.speaker

    def devices(self, *names: str) -> list[Device]:
        return [self._open[name][1] for name in names if name in self._open]

    def facts(self) -> dict[str, Mapping[str, object]]:
        return {name: device.status() for name, (_, device) in self._open.items()}

    def advice(self, plan: ResolvedConfig) -> list[str]:
        """Warnings about settings that the devices cannot carry out as they are meant."""
        facts = self.facts()
        refresh = None if "leds" in facts else facts.get("display", {}).get("refresh")
        # A display that is too slow says so itself, once.
        refusing = any(display.problem for display in self.devices("display"))
        hertz = refresh if isinstance(refresh, float) and not refusing else None
        advice = collisions(plan.way_in.frequencies, hertz) if plan.way_in.frequencies else []
        if facts.get("leds", {}).get("protocol") == 1 and plan.config.leds.relay != "call":
            advice.append("The relay signals only calls until the LED box has new firmware.")
        if facts.get("speech", {}).get("missing_speaker"):
            advice.append("The chosen loudspeaker is not plugged in, so speech may go unheard.")
        return advice

    def _keep(self, name: str, settings: T | Literal[False], make: Callable[[T], Device]) -> None:
        old_settings, old = self._open.get(name, (False, None))
        if settings == old_settings:
            return
        new = make(settings) if settings else None
        if old is not None:
            old.close()
            del self._open[name]
        if new is not None:
            self._open[name] = settings, new


def _led_box(settings: tuple[LedSettings, bool]) -> Device:
    return LedBox(settings[0], lights=settings[1])


def _marker_outlet(_: bool) -> Device:
    from lumispell.devices.lsl.outlet import MarkerOutlet

    return MarkerOutlet()


def _display(settings: tuple[DisplaySettings, bool]) -> Device:
    # pygame costs 20 MB, which an appliance with LEDs alone should not pay.
    from lumispell.devices.display import Display

    return Display(settings[0], flicker=settings[1])
