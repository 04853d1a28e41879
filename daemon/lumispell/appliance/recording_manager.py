"""Starts and ends recordings: always for a study, and otherwise only if the config asks."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from lumispell.activities.activity import Activity
from lumispell.appliance.session_manager import SessionManager
from lumispell.core.events import Event
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Tick
from lumispell.devices.device import LoopPart

if TYPE_CHECKING:
    from lumispell.devices.recorder import Recorder

_NOT_IN_USE = (State.WARNING, State.PAUSED, State.RESTING)


@dataclass(frozen=True)
class RecordingSpec:
    """Whose recording it is, of what, and the facts for its sidecar."""

    subject: str
    task: str
    facts: Mapping[str, object] = field(default_factory=dict)


class RecordingManager(LoopPart):
    """Keeps a recorder open for as long as something is to be recorded."""

    def __init__(
        self,
        root: Path,
        steward: SessionManager,
        hardware_facts: Callable[[], Mapping[str, object]],
    ) -> None:
        self.study: tuple[Activity, RecordingSpec] | None = None
        self.path: Path | None = None
        """Of the last recording that ended."""
        self._root = root
        self._manager = steward
        self._hardware_facts = hardware_facts
        self._spec: RecordingSpec | None = None
        self._recorder: Recorder | None = None

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        wanted = self._wanted(scene)
        if wanted != self._spec:
            if self._recorder is not None:
                # The marks of the trial that just ended still belong to this recording.
                self._recorder.present(Tick(tick.now), scene, events)
            self.close()
            self._start(wanted)
        if self._recorder is not None:
            self._recorder.present(tick, scene, events)

    def status(self) -> Mapping[str, object]:
        return self._recorder.status() if self._recorder else {}

    def close(self) -> None:
        if self._recorder is not None:
            self._recorder.close()
            self.path = self._recorder.path
        self._spec = self._recorder = None

    def _wanted(self, scene: Scene) -> RecordingSpec | None:
        task = self._manager.session.task
        if self.study is not None and self.study[0] is task:
            return self.study[1]
        if not self._manager.plan.config.storage.record or (
            not task and scene.state in _NOT_IN_USE
        ):
            return None
        return RecordingSpec(
            self._manager.store.standing.value.profile,
            "calibration" if self._manager.busy else "spelling",
        )

    def _start(self, spec: RecordingSpec | None) -> None:
        self._spec = spec
        if spec is not None:
            from lumispell.devices.recorder import Recorder

            headset = self._manager.plan.config.headset
            self._recorder = Recorder(
                self._root,
                spec.subject,
                spec.task,
                headset.montage,
                lambda: {**spec.facts, "devices": self._hardware_facts()},
                headset.board,
            )
