"""Shows scenes as text on stderr, for the demo where there is no screen. It never flickers."""

import os
import sys
import textwrap
from collections.abc import Sequence
from dataclasses import replace

from lumispell.core.events import Event, Say
from lumispell.core.question import Question
from lumispell.core.scene import Scene
from lumispell.core.symbols import END
from lumispell.core.tick import Tick
from lumispell.devices.device import Device
from lumispell.devices.longest_match import exceptions_to

_BAR_WIDTH = 24


class TerminalScreen(Device):
    """Shows scenes as text.

    Redraws in place on a terminal. Anywhere else it prints one line for each change.
    """

    def __init__(self) -> None:
        self._in_place = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._drawn: list[str] = []
        self._facts: dict[str, str] = {}
        self._said = ""

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        said = [event.text for event in events if isinstance(event, Say) and not event.prompt]
        self._said = said[-1] if said else self._said
        scene = replace(scene, text=scene.text.replace(END, "✓"))
        if self._in_place:
            self._redraw(scene)
        else:
            self._print_changes(scene, said)

    def _redraw(self, scene: Scene) -> None:
        columns, rows = os.get_terminal_size(sys.stderr.fileno())
        # A line that wrapped or scrolled away would spoil the count of lines to go back over.
        width, height = max(20, (columns or 80) - 1), max(4, (rows or 24) - 1)
        lines = [_plain(line)[:width] for line in _page(scene, self._said, width)][:height]
        if lines != self._drawn:
            back = f"\x1b[{len(self._drawn)}F" if self._drawn else ""
            _write(back + "".join(f"{line}\x1b[K\n" for line in lines) + "\x1b[J")
            self._drawn = lines

    def _print_changes(self, scene: Scene, said: Sequence[str]) -> None:
        targets = _targets(scene.question) if scene.question else {}
        facts = {
            "note": scene.badge,
            "prompt": scene.prompt,
            "chose": "" if scene.chosen is None else targets.get(scene.chosen, ""),
            "text": scene.text,
            "targets": " | ".join(targets.values()),
            "call": "calling for help" if scene.calling else "",
        }
        news = [item for item in facts.items() if item[1] and item not in self._facts.items()]
        self._facts = facts
        for name, value in [*news, *(("said", text) for text in said)]:
            _write(f"{name}: {_plain(value)}\n")


def _page(scene: Scene, said: str, width: int) -> list[str]:
    room = width - 4
    text = scene.text if len(scene.text) <= room else "…" + scene.text[1 - room :]
    heading = ["Lumispell", scene.badge, "CALLING FOR HELP" if scene.calling else ""]
    lines = [" · ".join(filter(None, heading)), "", f"  {text}_", ""]
    lines += [f"  {line}" for line in textwrap.wrap(scene.prompt, room) or [""]]
    if scene.question:
        targets = [_mark(scene, at) + name for at, name in _targets(scene.question).items()]
        lines += targets if len(targets) <= 8 else _side_by_side(targets, width)
    if scene.progress is not None:
        bar = ("#" * int(_BAR_WIDTH * scene.progress)).ljust(_BAR_WIDTH, ".")
        lines += ["", f"  [{bar}] {scene.progress:.0%}"]
    return [*lines, "", f"  Said: {said}"] if said else lines


def _targets(question: Question) -> dict[int, str]:
    names = {}
    for target, option in enumerate(question.options):
        longer = ", ".join(exceptions_to(option, question))
        if option.label:
            names[target] = f"[{target + 1}] {option.label}" + (longer and f" (not {longer})")
    return names


def _mark(scene: Scene, target: int) -> str:
    if target == scene.chosen:
        return "● "
    pointed = scene.arrow is not None and round(6 * scene.arrow.angle) % 6 == target
    return "→ " if target == scene.cue or pointed else "  "


def _side_by_side(cells: Sequence[str], width: int) -> list[str]:
    cell_width = max(map(len, cells)) + 1
    across = max(1, min(6, width // cell_width))
    padded = [cell.ljust(cell_width) for cell in cells]
    return ["".join(padded[at : at + across]) for at in range(0, len(padded), across)]


def _plain(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _write(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)
