"""Finds which of a display and the LED box are plugged in, for `devices.detect`."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from lumispell.appliance.ways_in import way_in_for
from lumispell.core.errors import InputError
from lumispell.core.events import Event
from lumispell.core.scene import Scene
from lumispell.core.tick import Tick
from lumispell.core.ways_in import entry_for
from lumispell.devices.device import LoopPart
from lumispell.devices.leds.ports import candidates
from lumispell.storage.config import Config

CONNECTORS = Path("/sys/class/drm")

_OUTPUTS = frozenset({"display", "leds"})
_WITH_PRINTED_CARD = "menu"
_LOOK_SECONDS = 5.0
"""Soon enough for somebody who has just plugged a thing in, and seldom enough to cost nothing."""

_found: set[str] = set()


def found_outputs(config: Config) -> frozenset[str]:
    """An output counts from when it is seen until the next boot, so that losing it is a fault."""
    folder = os.environ.get("RUNTIME_DIRECTORY")
    for name in _OUTPUTS - _found:
        # The mark outlasts a restart of the service.
        mark = Path(folder, f"found-{name}") if folder else None
        if (mark and mark.exists()) or (_has_display() if name == "display" else _has_box(config)):
            _found.add(name)
            with suppress(OSError):
                if mark:
                    mark.touch()
    return frozenset(_found)


def with_found_outputs(config: Config) -> Config:
    """With neither, it waits for the LED box, and speaks its prompts."""
    if not config.devices.detect:
        return config
    found, spelling = found_outputs(config), config.spelling
    display = "display" in found or way_in_for(config).led_channels is None
    if not display and _WITH_PRINTED_CARD in entry_for(spelling.speller, spelling.decoder).spellers:
        spelling = replace(spelling, speller=_WITH_PRINTED_CARD)
    return replace(
        config,
        display=replace(config.display, enabled=display),
        leds=replace(config.leds, enabled="leds" in found or not display),
        spelling=spelling,
    )


class OutputWatcher(LoopPart):
    """Asks for the config to be taken up again when a new output is plugged in."""

    def __init__(self, config: Config, reload: Callable[[], None]) -> None:
        self._config, self._reload = config, reload
        self._known = frozenset(_found) if config.devices.detect else _OUTPUTS
        self._due = 0.0

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        # Listing the ports takes a few milliseconds, which would cost a flickering display a frame.
        if self._known != _OUTPUTS and tick.now >= self._due and scene.listening is None:
            self._due = tick.now + _LOOK_SECONDS
            if (found := found_outputs(self._config)) != self._known:
                self._known = found
                self._reload()


def _has_display() -> bool:
    for status in CONNECTORS.glob("card*-*/status"):
        with suppress(OSError):
            if status.read_text().strip() == "connected":
                return True
    return False


def _has_box(config: Config) -> bool:
    with suppress(InputError):
        return bool(candidates(config.leds.port))
    return False
