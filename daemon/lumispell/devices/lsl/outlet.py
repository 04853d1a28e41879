"""Publishes the moments of stimuli and selections as an LSL stream of markers.

Each marker is built here from numbers alone, so that no label, prompt or message can get into one.
"""

import logging
import socket
import time
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from lumispell.core.events import Event
from lumispell.core.scene import Scene
from lumispell.core.tick import Tick
from lumispell.devices.device import Device
from lumispell.devices.lsl.liblsl import MARKERS_SETTING, load_pylsl

STREAM_NAME = "Lumispell"

_RETRY_SECONDS = 30.0
"""The network may come up after the speller does."""
_BUFFERED_HUNDREDS = 10
"""Markers kept for a reader that has stalled, in liblsl's unit for an irregular stream."""
_MOST_WAITING_FLASHES = 64
"""An output reports a flash long before so many more are asked for."""

_log = logging.getLogger(__name__)


class StimulusMarkers:
    """Turns each scene, and the outputs' reports of what they showed, into timed markers."""

    def __init__(self) -> None:
        self._stimulus = "dark"
        self._listening: int | None = None
        self._marked: dict[str, int | None] = {}
        self._flashes: dict[int, tuple[int, ...]] = {}

    def of(self, tick: Tick, scene: Scene) -> Iterator[tuple[float, str]]:
        """Times are on the loop's clock. Targets count from 1, by position."""
        for onset in tick.onsets:
            if (targets := self._flashes.pop(onset.number, None)) is not None:
                yield onset.time, " ".join(["flash", *(str(target + 1) for target in targets)])
        yield from ((onset.time, "onset") for onset in tick.flicker_onsets)
        yield from ((shown.times[0], "onset") for shown in tick.shown if shown.frames[:1] == (0,))
        if scene.flash:
            self._flashes[scene.flash.number] = scene.flash.targets
            if len(self._flashes) > _MOST_WAITING_FLASHES:
                del self._flashes[next(iter(self._flashes))]
        for word, target in (("chose", scene.chosen), ("cue", scene.cue)):
            if target is not None and target != self._marked.get(word):
                yield tick.now, f"{word} {target + 1}"
            self._marked[word] = target
        if (stimulus := _stimulus_of(scene)) != self._stimulus:
            yield tick.now, stimulus
        if scene.listening not in (None, self._listening):
            yield tick.now, "trial"
        self._stimulus, self._listening = stimulus, scene.listening


def _stimulus_of(scene: Scene) -> str:
    if scene.code_flicker:
        return f"codes {len(scene.code_flicker.codes):d} {scene.code_flicker.rate:g}"
    if any(scene.lights):
        return " ".join(["flicker", *(f"{at.frequency if at else 0:g}" for at in scene.lights)])
    return "dark"


class MarkerOutlet(Device):
    """The stream of markers. Its faults are only logged, since the person can write without it."""

    def __init__(self) -> None:
        self._pylsl = load_pylsl(MARKERS_SETTING)
        self._markers = StimulusMarkers()
        self._outlet: Any = None
        self._tried_at: float | None = None

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        markers = list(self._markers.of(tick, scene))
        if self._outlet is None:
            self._open(tick.now)
        if self._outlet is not None and markers:
            offset = self._pylsl.local_clock() - time.monotonic()
            for moment, text in markers:
                self._outlet.push_sample([text], moment + offset)

    def status(self) -> Mapping[str, object]:
        is_open = self._outlet is not None
        return {"connected": is_open, "read": is_open and bool(self._outlet.have_consumers())}

    def close(self) -> None:
        self._outlet = None

    def _open(self, now: float) -> None:
        if self._tried_at is not None and now - self._tried_at < _RETRY_SECONDS:
            return
        is_first, self._tried_at = self._tried_at is None, now
        source = f"lumispell-{socket.gethostname()}"
        try:
            info = self._pylsl.StreamInfo(STREAM_NAME, "Markers", 1, 0, "string", source)
            self._outlet = self._pylsl.StreamOutlet(info, max_buffered=_BUFFERED_HUNDREDS)
        except RuntimeError:
            if is_first:
                _log.warning("cannot publish LSL markers; allow the service to use the network")
