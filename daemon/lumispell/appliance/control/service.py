"""The control socket's side of the loop: what each command does, and the status it gives."""

import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from typing import TypeGuard

from lumispell.appliance.autosaver import Autosaver
from lumispell.appliance.control.server import ControlServer
from lumispell.appliance.hardware import Hardware
from lumispell.appliance.recording_manager import RecordingManager, RecordingSpec
from lumispell.appliance.session_manager import SessionManager
from lumispell.core.errors import InputError, suggest
from lumispell.core.events import Event
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Command, Report, Tick
from lumispell.devices.device import LoopPart
from lumispell.devices.leds import CHANNELS

Reply = Mapping[str, object]

_FOR_THE_SESSION = (
    "acknowledge-warning", "acknowledge-call", "pause", "resume", "stop", "rest", "wake",
    "acknowledge-alarm", "headset-off", "headset-on",
)  # fmt: skip
_MOST_LISTED = 200
"""Phrases or names: far more than anyone can page through by EEG."""
_LONGEST_LISTED = 200
"""Characters, which is about what a small screen can show."""
_LARGEST_CODE = 177
"""Modules along a side of the largest QR code."""


class CommandHandlers:
    """Carries out each control command, or queues it for the session."""

    def __init__(self, steward: SessionManager, archivist: RecordingManager) -> None:
        self.for_session: list[Command] = []
        self._manager = steward
        self._recordings = archivist
        self._actions: dict[str, Callable[[object], Reply | None]] = {
            "status": lambda _: None,
            "calibrate": lambda _: steward.calibrate(),
            "forget": lambda _: steward.forget(),
            "profile": self._profile,
            "brightness": self._brightness,
            "phrases": self._phrases,
            "names": self._names,
            "transcript": self._transcript,
            "study": self._study,
            "pairing": self._pairing,
        }

    def carry_out(self, command: Command) -> Reply | None:
        """None means that the status is the reply."""
        if command.name in _FOR_THE_SESSION:
            self.for_session.append(Command(command.name))
            return None
        if command.name not in self._actions:
            remedy = suggest(command.name, [*self._actions, *_FOR_THE_SESSION, "follow"])
            raise InputError(f"there is no command {command.name!r}; {remedy}")
        return self._actions[command.name](command.value)

    def _profile(self, name: object) -> None:
        if name is not None:
            self._manager.switch_to(name if isinstance(name, str) else "")

    def _brightness(self, share: object) -> None:
        if isinstance(share, bool) or not isinstance(share, int | float) or not 0.05 <= share <= 1:
            raise InputError("brightness must be a number from 0.05 to 1; try 0.5")
        self._manager.prefer(brightness=float(share))
        self._manager.session.brightness = float(share)

    def _phrases(self, phrases: object) -> Reply:
        self._replace_list("phrases", phrases)
        return {"phrases": self._manager.room.phrases}

    def _names(self, names: object) -> Reply:
        self._replace_list("names", names)
        return {"names": self._manager.store.person.preferences.value.names}

    def _replace_list(self, kind: str, items: object) -> None:
        if items is None:
            return
        if not isinstance(items, list) or not all(isinstance(item, str) for item in items):
            raise InputError(f"{kind} must be a list of texts")
        if len(items) > _MOST_LISTED or any(len(item) > _LONGEST_LISTED for item in items):
            raise InputError(
                f"there may be {_MOST_LISTED} {kind} of {_LONGEST_LISTED} characters each; "
                "shorten the list"
            )
        self._manager.prefer(**{kind: tuple(dict.fromkeys(filter(None, map(_tidy, items))))})
        self._manager.adopt(self._manager.plan)

    def _transcript(self, start: object) -> Reply:
        if start is not None and (type(start) is not int or not 0 <= start < 1 << 40):
            raise InputError("give 0 or the last page's 'next', or no value for the latest page")
        try:
            page = self._manager.store.person.transcript.page(start)
        except OSError as error:
            raise InputError(
                f"cannot read the transcript: {error.strerror}; check the card"
            ) from error
        messages = [vars(entry) for entry in page.entries]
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
        study = Study(protocol)
        self._manager.begin_study(study)
        self._recordings.study = (
            study,
            RecordingSpec(subject, protocol.name, {"protocol": asdict(protocol)}),
        )

    def _pairing(self, value: object) -> None:
        notice = None
        if value is not None:
            text, code = (
                (value.get("text"), value.get("code", [])) if isinstance(value, dict) else (0, 0)
            )
            if not isinstance(text, str) or not _is_square(code):
                raise InputError('pairing takes {"text": ..., "code": [[0, 1, ...], ...]} or null')
            modules = tuple(tuple(map(bool, row)) for row in code)
            notice = Scene(State.WAITING, prompt=_tidy(text)[:_LONGEST_LISTED], code=modules)
        self.for_session.append(Command("notice", notice))


def _is_square(code: object) -> TypeGuard[list[list[object]]]:
    if not isinstance(code, list) or len(code) > _LARGEST_CODE:
        return False
    return all(isinstance(row, list) and len(row) == len(code) for row in code)


def _tidy(text: str) -> str:
    """One line of printable characters."""
    line = unicodedata.normalize("NFC", " ".join(text.split()))
    return "".join(filter(str.isprintable, line)).strip()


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

    def poll(self, now: float) -> Sequence[Report]:
        self._server.take_requests(now, self._carry_out)
        commands, self._handlers.for_session = self._handlers.for_session, []
        return commands

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        self._scene, self._problem = scene, tick.problem
        for entry in self._autosaver.just_added:
            self._confirmed += 1
            self._server.broadcast(asdict(entry))
        self._server.send_replies(self._describe)

    def close(self) -> None:
        self._server.close()

    def _carry_out(self, command: Command) -> Reply | None:
        if command.name not in ("status", "transcript"):
            self._autosaver.urgent = True
        return self._handlers.carry_out(command)

    def _describe(self) -> Reply:
        manager, scene = self._manager, self._scene
        session, store, config = manager.session, manager.store, manager.plan.config
        options = scene.question.options if scene.question else ()
        in_use = manager.calibrated and manager.plan.way_in.needs_headset
        stored = store.person.calibration.value if in_use else None
        verdict = manager.verdict or (stored and stored.verdict)
        recording = self._recordings.status()
        refusal = self.config_refusal and f"The new config was refused: {self.config_refusal}"
        faults = [self._autosaver.fault, recording.get("fault"), refusal]
        return {
            **self._manager.status(),
            "state": scene.state,
            "text": session.text,
            "confirmed": self._confirmed,
            "prompt": scene.prompt,
            "problem": self._problem,
            "advice": [*filter(None, faults), *self._hardware.advice(manager.plan)],
            "labels": [option.label for option in options],
            "options": [asdict(option) for option in options],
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
            "quality": [asdict(channel) for channel in self._manager.quality.report()],
            "verdict": verdict and asdict(verdict),
            "profile": store.standing.value.profile,
            "profiles": store.names(),
            "calibrated": manager.calibrated,
            "brightness": session.brightness,
            "layout": config.display.layout,
            "language": manager.plan.model.alphabet.language,
            "quiet_hours": config.bedside.quiet_hours,
            "devices": self._hardware.facts() | {"storage": self._autosaver.status()},
        }
