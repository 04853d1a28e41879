"""Shows scenes as text on stderr, for the demo where there is no screen. It never flickers."""

import os
import sys
import textwrap
import unicodedata
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from lumispell.core.events import Event, Say
from lumispell.core.key_row import caption, is_word, spans
from lumispell.core.question import Question
from lumispell.core.scene import Commentary, Scene
from lumispell.core.symbols import END
from lumispell.core.tick import Tick
from lumispell.devices.device import Device
from lumispell.devices.screen_texts import ScreenTexts

_BAR_WIDTH = 24
_EVIDENCE_WIDTH = 4
_LEVELS = "▁▂▃▄▅▆▇█"
_LONGEST_PROMPT = 600
"""Characters. No terminal of ordinary size has room for more."""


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
        # A terminal that has gone away takes only the picture with it.
        with suppress(OSError, UnicodeError):
            if self._in_place:
                self._redraw(scene)
            else:
                self._print_changes(scene, said)

    def _redraw(self, scene: Scene) -> None:
        columns, rows = os.get_terminal_size(sys.stderr.fileno())
        # A line that wrapped or scrolled away would spoil the count of lines to go back over.
        width, height = max(20, (columns or 80) - 1), max(4, (rows or 24) - 1)
        lines = [_clipped(_plain(line), width) for line in _page(scene, self._said, width)][:height]
        if lines != self._drawn:
            back = f"\x1b[{len(self._drawn)}F" if self._drawn else ""
            _write(back + "".join(f"{line}\x1b[K\n" for line in lines) + "\x1b[J")
            self._drawn = lines

    def _print_changes(self, scene: Scene, said: Sequence[str]) -> None:
        targets = _targets(scene.question) if scene.question else {}
        facts = {
            "note": scene.badge,
            "notice": scene.notice,
            "demo": scene.commentary.heading if scene.commentary else "",
            "prompt": scene.prompt,
            "chose": "" if scene.chosen is None else targets.get(scene.chosen, ""),
            "text": _message(scene),
            "targets": " | ".join(targets.values()),
            "call": "calling for help" if scene.calling else "",
        }
        news = [item for item in facts.items() if item[1] and item not in self._facts.items()]
        self._facts = facts
        for name, value in [*news, *(("said", text) for text in said)]:
            _write(f"{name}: {_plain(value)}\n")


def _page(scene: Scene, said: str, width: int) -> list[str]:
    said = said or scene.said
    texts, question, room = ScreenTexts.of(scene.language), scene.question, width - 4
    text = _plain(_message(scene))
    tail = _clipped(text[::-1], room - 1)[::-1]
    alarm = texts.calling if scene.calling else texts.cannot_call if scene.cannot_call else ""
    lines = [" · ".join(filter(None, ["Lumispell", scene.badge, alarm, scene.notice])), ""]
    lines += [f"  {text if tail == text else '…' + tail}_", ""]
    for words in (scene.prompt or (question.instruction if question else ""), scene.caption):
        lines += [f"  {line}" for line in textwrap.wrap(_plain(words[:_LONGEST_PROMPT]), room)]
    if question:
        names = _targets(question).items()
        targets = [_mark(scene, at) + _evidence(scene, at) + name for at, name in names]
        lines += _key_lines(question, room)
        lines += targets if len(targets) <= 8 else _side_by_side(targets, width)
    if scene.progress is not None:
        bar = ("#" * int(_BAR_WIDTH * scene.progress)).ljust(_BAR_WIDTH, ".")
        lines += ["", f"  [{bar}] {scene.progress:.0%}"]
    if scene.commentary:
        lines += ["", *_commentary_lines(scene.commentary, room)]
    return [*lines, "", f"  {texts.said}: {said}"] if said else lines


def _commentary_lines(commentary: Commentary, room: int) -> list[str]:
    gaze, evidence, title = commentary.legend
    lines = [commentary.heading, commentary.doing, commentary.rate, f"◉ {gaze}  # {evidence}"]
    if commentary.eeg.size:
        latest = np.nan_to_num(commentary.eeg[0, -2 * max(1, room - len(title) - 1) :: 2])
        levels = (latest - latest.min()) * (len(_LEVELS) - 1) / (np.ptp(latest) or 1)
        lines.append(f"{title} " + "".join(_LEVELS[round(level)] for level in levels))
    return [f"  {line}" for line in lines]


def _evidence(scene: Scene, target: int) -> str:
    """In the demo: whether the gaze is on the target, and a bar for its evidence."""
    if not (commentary := scene.commentary):
        return ""
    share = commentary.evidence[target] if target < len(commentary.evidence) else 0.0
    bar = ("#" * round(_EVIDENCE_WIDTH * share)).ljust(_EVIDENCE_WIDTH, ".")
    return f"{'◉' if target == commentary.gaze else ' '} {bar} "


def _message(scene: Scene) -> str:
    """With the guess in brackets."""
    text = scene.text.replace(END, "✓")
    return f"{text[: -scene.guessed]}({text[-scene.guessed :]})" if scene.guessed else text


def _key_lines(question: Question, room: int) -> list[str]:
    """The row of keys, and under each key the number of its target."""
    if not question.row:
        return []
    runs, numbers = spans(question), []
    for at, key in enumerate(question.row):
        owners = [str(run.target + 1) for run in runs if run.start < at + 1 and run.end > at]
        numbers.append(("".join(owners) or "·")[: len(key.label)].center(len(key.label)))
    labels = [key.label for key in question.row]
    gap = " " if len(" ".join(labels)) <= room else ""
    return [f"  {gap.join(labels)}", f"  {gap.join(numbers)}"]


def _targets(question: Question) -> dict[int, str]:
    names = {}
    for target, option in enumerate(question.options):
        main, named = caption(option, question)
        parts = [f"“{main}”" if is_word(option) else main, *map(" ".join, named)]
        if option.label:
            names[target] = f"[{target + 1}] " + "  ".join(filter(None, parts))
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


def _clipped(line: str, width: int) -> str:
    """As much as fits. Emoji and East Asian characters take two columns."""
    for count, character in enumerate(line):
        wide = unicodedata.east_asian_width(character) in "WF" or ord(character) > 0xFFFF
        width -= 1 + wide
        if width < 0:
            return line[:count]
    return line


def _write(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)
