"""The one loop. Live use, the demo, replays and tests differ only in what they hand to it."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from operator import attrgetter
from typing import TypeVar

from lumispell.activities.activity import Activity
from lumispell.appliance.sync_lag import SyncLag
from lumispell.core.clock import Clock
from lumispell.core.events import Event
from lumispell.core.scene import Scene, State
from lumispell.core.signals import Samples
from lumispell.core.tick import (
    Command,
    Edge,
    FlickerOnset,
    Onset,
    Report,
    ShownFrames,
    Switch,
    Tick,
)
from lumispell.devices.device import LoopPart

T = TypeVar("T")


class Loop:
    """Polls its parts, steps one activity, and presents the outcome to the parts by stage."""

    def __init__(self, clock: Clock, activity: Activity, devices: Sequence[LoopPart]) -> None:
        self.clock = clock
        self.activity = activity
        self.devices = list(devices)
        self.scene = Scene(State.WAITING)
        self._sync_lag = SyncLag()

    def turn(self) -> Scene:
        tick = self._sync_lag.align(self._gather(self.clock.now()))
        events: list[Event] = []
        self.scene = self.activity.step(tick, events)
        for part in self._by_stage():
            part.present(tick, self.scene, events)
        self.clock.sleep_until(tick.now + min(device.period for device in self.devices))
        return self.scene

    def run(self, until: Callable[[], bool] = lambda: False) -> None:
        """Turn until the activity finishes or `until` says so. Any way out ends in the dark."""
        try:
            while not (self.activity.finished or until()):
                self.turn()
        finally:
            self.close()

    def close(self) -> None:
        with ExitStack() as closing:
            for part in reversed(self._by_stage()):
                closing.callback(part.close)

    def _by_stage(self) -> list[LoopPart]:
        return sorted(self.devices, key=attrgetter("stage"))

    def _gather(self, now: float) -> Tick:
        reports = [report for device in self.devices for report in device.poll(now)]
        faulty = next((device for device in self.devices if device.problem), LoopPart)
        return Tick(
            now,
            samples=next(iter(_only(Samples, reports)), None),
            commands=_only(Command, reports),
            onsets=_only(Onset, reports),
            edges=_only(Edge, reports),
            switches=_only(Switch, reports),
            problem=faulty.problem,
            problem_source=faulty.problem_source,
            flicker_onsets=_only(FlickerOnset, reports),
            shown=_only(ShownFrames, reports),
        )


def _only(kind: type[T], reports: Sequence[Report]) -> tuple[T, ...]:
    return tuple([report for report in reports if isinstance(report, kind)])
