"""The control socket's side of the loop: what each command does, and the status it gives."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from lumispell.appliance.autosaver import Autosaver
from lumispell.appliance.control.list_commands import ListCommands
from lumispell.appliance.control.notice_commands import NoticeCommands
from lumispell.appliance.control.profile_commands import ProfileCommands
from lumispell.appliance.control.protocol import Handlers, Reply
from lumispell.appliance.control.screen_status import screen_status
from lumispell.appliance.control.server import ControlServer
from lumispell.appliance.control.settings_commands import SettingsCommands, way_in_use
from lumispell.appliance.hardware import Hardware
from lumispell.appliance.practice_manager import PracticeManager
from lumispell.appliance.recording_manager import RecordingManager, RecordingSpec
from lumispell.appliance.session_manager import SessionManager
from lumispell.core.errors import InputError, suggest
from lumispell.core.events import Event
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Command, Report, Tick
from lumispell.devices.device import LoopPart
from lumispell.devices.leds import CHANNELS

__all__ = ["CommandHandlers", "ControlService", "Reply"]

_FOR_THE_SESSION = (
    "acknowledge-warning", "acknowledge-call", "pause", "resume", "stop", "rest", "wake",
    "acknowledge-alarm", "headset-off", "headset-on",
)  # fmt: skip


class CommandHandlers:
    """Carries out each control command, or queues it for the session."""

    def __init__(self, steward: SessionManager, archivist: RecordingManager) -> None:
        self.for_session: list[Command] = []
        self._manager = steward
        self._recordings = archivist
        self.practice = PracticeManager(steward)
        self._actions: Handlers = {
            "status": lambda _: None,
            "calibrate": lambda _: steward.calibrate(),
            "forget": lambda _: steward.forget(),
            "brightness": self._brightness,
            "transcript": self._transcript,
            "study": self._study,
            **ProfileCommands(steward).handlers,
            **SettingsCommands(steward).handlers,
            **ListCommands(steward).handlers,
            **self.practice.commands,
            **NoticeCommands(steward, lambda command: self.for_session.append(command)).handlers,
        }

    def carry_out(self, command: Command) -> Reply | None:
        """None means that the status is the reply."""
        if command.name in _FOR_THE_SESSION:
            self.for_session.append(Command(command.name))
            return None
        if command.name not in self._actions:
            remedy = suggest(command.name, [*self._actions, *_FOR_THE_SESSION, "follow", "doctor"])
            raise InputError(f"there is no command {command.name!r}; {remedy}")
        return self._actions[command.name](command.value)

    def _brightness(self, share: object) -> None:
        if isinstance(share, bool) or not isinstance(share, int | float) or not 0.05 <= share <= 1:
            raise InputError("brightness must be a number from 0.05 to 1; try 0.5")
        self._manager.change_settings({"lights.brightness": share})

    def _transcript(self, start: object) -> Reply:
        if start is not None and (type(start) is not int or not 0 <= start < 1 << 40):
            raise InputError("give 0 or the last page's 'next', or no value for the latest page")
        try:
            page = self._manager.store.person.transcript.page(start)
        except OSError as error:
            raise InputError(
                f"cannot read the transcript: {error.strerror}; check the card"
            ) from error
        messages = [entry.as_fields() for entry in page.entries]
        return {"messages": messages, "earlier": page.has_earlier, "next": page.following}

    def _study(self, value: object) -> None:
        from lumispell.activities.study import Study
        from lumispell.storage.protocols import read_protocol
        from lumispell.storage.protocols.readiness import check_ready

        fields = value if isinstance(value, dict) else {"protocol": value}
        name = fields.get("protocol")
        subject = fields.get("subject") or self._manager.store.standing.value.profile
        if not isinstance(name, str) or not isinstance(subject, str):
            raise InputError("give the name of a packaged protocol, or the path of a file")
        protocol = read_protocol(name)
        check_ready(protocol, self._manager.plan.config, CHANNELS)
        study = Study(protocol, self._manager.session.wording)
        self._manager.begin_study(study)
        self._recordings.study = (
            study,
            RecordingSpec(subject, protocol.name, {"protocol": asdict(protocol)}),
        )


def _fields(value: Any) -> dict[str, object]:
    """A dataclass's fields. `asdict` copies them deeply, which a small board feels."""
    return {name: getattr(value, name) for name in value.__dataclass_fields__}


class ControlService(LoopPart):
    """Answers the control socket from the loop, and describes the speller to whoever asks.

    A request is taken before the activity's step and answered after it, with its effect.
    """

    period = 0.0625

    def __init__(
        self,
        server: ControlServer,
        orders: CommandHandlers,
        steward: SessionManager,
        keeper: Autosaver,
        hardware: Hardware,
        archivist: RecordingManager,
    ) -> None:
        self.config_refusal = ""
        self._recordings = archivist
        self._server = server
        self._handlers = orders
        self._manager = steward
        self._autosaver = keeper
        self._hardware = hardware
        self._scene = Scene(State.WAITING)
        self._problem = ""
        self._confirmed = 0
        self._taken = False

    def take_requests(self, now: float) -> None:
        """Do now what the next `poll` would, for a caller that acts on a change before the turn."""
        self._server.take_requests(now, self._carry_out)
        self._taken = True

    def poll(self, now: float) -> Sequence[Report]:
        if not self._taken:
            self.take_requests(now)
        self._taken = False
        commands, self._handlers.for_session = self._handlers.for_session, []
        return commands

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        self._scene, self._problem = scene, tick.problem
        for entry in self._autosaver.just_added:
            self._confirmed += 1
            self._server.broadcast(entry.as_fields())
        self._server.send_replies(self._describe)

    def close(self) -> None:
        self._server.close()

    def _carry_out(self, command: Command) -> Reply | None:
        if command.name == "doctor":
            return self._findings()
        if command.name not in ("status", "transcript"):
            self._autosaver.urgent = True
        return self._handlers.carry_out(command)

    def _findings(self) -> Reply:
        from lumispell.appliance.doctor.checks import judge_running

        found = judge_running(self._describe(), False, self._manager.plan.config.headset.sync)
        try:
            return {"checks": [asdict(finding) for finding in found]}
        except (LookupError, TypeError, ValueError, OSError) as error:
            # Looking at the checks must never take the speller from the person.
            raise InputError("a device gave a report that cannot be judged; try again") from error

    def _describe(self) -> Reply:
        manager, scene = self._manager, self._scene
        session, store, config = manager.session, manager.store, manager.plan.config
        options = scene.question.options if scene.question else ()
        calibrated = manager.calibrated
        in_use = calibrated and manager.plan.way_in.needs_headset
        stored = store.person.calibration.value if in_use else None
        verdict = manager.verdict or (stored and stored.verdict)
        recording = self._recordings.status()
        refusal = self.config_refusal and f"The new config was refused: {self.config_refusal}"
        faults = [self._autosaver.fault, recording.get("fault"), refusal, manager.settings.fault]
        return {
            **self._manager.status(),
            "state": scene.state,
            "text": session.text,
            **self._handlers.practice.status(),
            "confirmed": self._confirmed,
            "prompt": scene.prompt,
            "problem": self._problem,
            "advice": [*filter(None, faults), *self._hardware.advice(manager.plan)],
            "labels": [option.label for option in options],
            "options": [_fields(option) for option in options],
            "guessed": session.guessed,
            "screen": screen_status(scene),
            "lights": [light and light.frequency for light in scene.lights],
            "listening": scene.listening,
            "cue": scene.cue,
            "chosen": scene.chosen,
            "progress": scene.progress,
            "recording": recording,
            "calling": session.calling,
            "stopped": session.stopped,
            "warning": session.wording.warning,
            "warning_acknowledged": session.warning_acknowledged,
            "quality": [_fields(channel) for channel in self._manager.quality.report()],
            "verdict": verdict and _fields(verdict),
            "profile": store.standing.value.profile,
            "profiles": store.names(),
            "calibrated": calibrated,
            "brightness": session.brightness,
            "layout": config.display.layout,
            "language": manager.plan.model.alphabet.language,
            "way_in": way_in_use(config),
            "quiet_hours": config.bedside.quiet_hours,
            "devices": self._hardware.facts() | {"storage": self._autosaver.status()},
        }
