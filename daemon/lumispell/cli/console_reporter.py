"""Keeps whoever started a task at a terminal informed, and takes their acknowledgement."""

import select
import sys
from collections.abc import Sequence

from lumispell.cli.output import ProgressBar, printable
from lumispell.core.events import Event
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Command, Report, Tick
from lumispell.devices.device import Device

_HINTS = {
    State.WARNING: "Type yes to go on, or run 'lumispell ctl acknowledge-warning'.",
    State.PAUSED: "Run 'lumispell ctl resume' to go on.",
    State.WAITING: "",
}


class ConsoleReporter(Device):
    """Prints the progress of a live task on the terminal."""

    def __init__(self, label: str) -> None:
        self._bar = ProgressBar(label)
        self._last = Scene(State.WAITING)

    def poll(self, now: float) -> Sequence[Report]:
        asking = self._last.state is State.WARNING and sys.stdin is not None and sys.stdin.isatty()
        typed = sys.stdin.readline() if asking and select.select([sys.stdin], [], [], 0)[0] else ""
        return [Command("acknowledge-warning")] if typed.strip().lower() == "yes" else []

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        if scene.state in _HINTS and scene.prompt != self._last.prompt:
            print(f"{printable(scene.prompt)} {_HINTS[scene.state]}".rstrip(), file=sys.stderr)
        if scene.progress is not None:
            self._bar(scene.progress)
        self._last = scene
