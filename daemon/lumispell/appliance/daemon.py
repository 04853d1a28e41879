"""The running speller: real devices on the real clock, until it is told to stop."""

import logging
import signal
import time
import traceback
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from lumispell.appliance.autosaver import Autosaver
from lumispell.appliance.control.server import ControlServer
from lumispell.appliance.control.service import CommandHandlers, ControlService
from lumispell.appliance.detection import OutputWatcher
from lumispell.appliance.fit_worker import fit_in_child
from lumispell.appliance.gc_scheduler import GcScheduler
from lumispell.appliance.hardware import Hardware, resolve_for_hardware
from lumispell.appliance.loop import Loop
from lumispell.appliance.recording_manager import RecordingManager
from lumispell.appliance.session_manager import SessionManager
from lumispell.appliance.systemd import Systemd, start_logging
from lumispell.core.calibration import Verdict
from lumispell.core.clock import RealClock
from lumispell.core.errors import InputError
from lumispell.core.tick import Command
from lumispell.devices.device import Device
from lumispell.storage.config import Config
from lumispell.storage.last_good_config import accept_config, starting_config
from lumispell.storage.paths import control_socket, data_directory
from lumispell.storage.people import Store

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class RunResult:
    """How a run of the daemon ended, for the command that started it."""

    finished: bool
    """The task ran to its end."""
    verdict: Verdict | None
    folder: Path | None
    """The current person's."""
    recording: Path | None
    storage_fault: str


def serve(
    config_path: Path, task: Command | None = None, onlookers: Sequence[Device] = ()
) -> RunResult:
    """Run until stopped or, given a control command that starts a task, until that task ends."""
    start_logging()
    return _Daemon(config_path, onlookers).run(task)


class _Daemon:
    def __init__(self, config_path: Path, onlookers: Sequence[Device]) -> None:
        self._signals: set[int] = set()
        for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
            signal.signal(number, lambda received, _: self._signals.add(received))
        self._config_path = config_path
        self._observers = onlookers
        (config, plan), refusal = starting_config(
            config_path, lambda config: (config, resolve_for_hardware(config))
        )
        root = data_directory(plan.config.storage)
        # The socket doubles as the lock on the data, so it comes before anything is read.
        self._server = ControlServer(control_socket(plan.config.storage))
        store = Store(root)
        self._manager = SessionManager(plan, store, fit_in_child, resolve_for_hardware, config)
        self._hardware = Hardware()
        self._autosaver = Autosaver(store)
        self._recordings = RecordingManager(
            root / "recordings", self._manager, self._hardware.facts
        )
        self._handlers = CommandHandlers(self._manager, self._recordings)
        self._control = ControlService(
            self._server,
            self._handlers,
            self._manager,
            self._autosaver,
            self._hardware,
            self._recordings,
        )
        self._control.config_refusal = refusal
        self._systemd = Systemd()
        self._followed = self._manager.plan
        self._loop = Loop(RealClock(), self._manager.session, [self._control])

    def run(self, task: Command | None) -> RunResult:
        session = self._manager.session
        try:
            if task is not None:
                self._handlers.carry_out(task)
            activity = session.task
            self._plug_in()
            for advice in self._hardware.advice(self._manager.plan):
                _log.warning("%s", advice)
            self._turn_until(lambda: activity is not None and session.task is not activity)
        finally:
            self._loop.close()
        return RunResult(
            finished=activity is not None and activity.finished,
            verdict=self._manager.verdict,
            folder=self._manager.store.folder,
            recording=self._recordings.path,
            storage_fault=self._autosaver.fault,
        )

    def _turn_until(self, done: Callable[[], bool]) -> None:
        session = self._manager.session
        try:
            while not (self._signals - {signal.SIGHUP} or session.finished or done()):
                if self._signals and not self._manager.busy:
                    self._signals.discard(signal.SIGHUP)
                    self._reload()
                # Between turns, so that no samples from before a change reach what comes after it.
                self._control.take_requests(self._loop.clock.now())
                if self._manager.plan is not self._followed:
                    self._plug_in()
                self._loop.turn()
        except Exception as error:
            # An exception's own words can quote a message, which the journal must not hold.
            trace = "".join(traceback.format_tb(error.__traceback__))
            _log.critical("going dark after an unexpected %s at\n%s", type(error).__name__, trace)
            raise SystemExit(1) from None

    def _plug_in(self) -> None:
        before, self._followed = self._followed, self._manager.plan
        if before.config.headset != self._followed.config.headset:
            self._recordings.close()
        self._hardware.follow(self._followed)
        self._loop.devices = [
            *self._hardware.devices("leds", "display", "headset", "speech", "markers"),
            self._manager,
            self._handlers.practice,
            self._autosaver,
            self._recordings,
            self._control,
            self._systemd,
            GcScheduler(),
            OutputWatcher(self._manager.plan.config, lambda: self._signals.add(signal.SIGHUP)),
            *self._observers,
        ]

    def _reload(self) -> None:
        self._systemd.reloading()
        # The time zone may have changed too.
        time.tzset()
        try:
            accept_config(self._config_path, self._adopt)
        except InputError as error:
            _log.error("the old config stays in use: %s", error)
            self._control.config_refusal = str(error)
            return
        self._recordings.close()
        self._control.config_refusal = ""
        self._plug_in()
        _log.info("config reloaded")

    def _adopt(self, config: Config) -> None:
        before, after = self._manager.plan.config.storage, config.storage
        if (before.directory, before.socket) != (after.directory, after.socket):
            raise InputError("the data folder or the socket has moved; that needs a restart")
        self._manager.adopt(resolve_for_hardware(config), config)
