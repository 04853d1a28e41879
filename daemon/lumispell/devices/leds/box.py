"""The LED box as a device of the loop."""

import logging
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict

from lumispell.core.clock import Clock, RealClock
from lumispell.core.events import Event, Tone
from lumispell.core.question import Arrangement, Question
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Command, Edge, FlickerOnset, Onset, Report, Switch, SyncTiming, Tick
from lumispell.devices.device import Device, Stage
from lumispell.devices.leds.alarm import BoxAlarm
from lumispell.devices.leds.code_playback import CodePlayback
from lumispell.devices.leds.link import STARTING, Link
from lumispell.devices.leds.messages import (
    CHANNELS,
    TICK_RATE,
    BoxCode,
    BoxReport,
    BoxStimulus,
    Call,
    Cause,
    Flag,
    Kind,
    Reason,
    Relay,
    pack_play,
    pack_show,
    pack_tone,
)
from lumispell.devices.leds.stimulus_encoder import StimulusEncoder, fault_in
from lumispell.storage.config import LedSettings

STOPPED = (
    "The stop button on the LED box was pressed. "
    "To go on, hold the OK button on the box for two seconds."
)
RESTING = "The lights have flickered for a long time, and are taking a short rest."
LAPSED = "The lights went out, because the LED box heard nothing from the computer for a moment."
NO_CODES = (
    "Coded flicker needs new firmware in the LED box. "
    "Load it from the carer's page or with 'lumispell flash', or choose another way in."
)
_RELAYS = {"call": Relay.CALL, "alarm": Relay.ALARM, "fail-safe": Relay.FAIL_SAFE}
_DARK_STATES = (State.WARNING, State.WAITING, State.PAUSED)
_RENEWAL_SECONDS = 0.2
"""A quarter of the box's lease, so that a lost order or two leaves the lights on."""
_FLASHING_PERIOD = 0.0125
"""It divides the usual paces. The box times each onset, so a finer one would only cost CPU."""
_CODE_PERIOD = 0.05
"""A decoder can use no EEG until its frames are reported, so a slower turn delays answers."""
_FAULT_SECONDS = 5.0
"""A problem empties the scene that caused it, so it must be held for long enough to be read."""
_LAPSE_SECONDS = 1.0
"""How long a lapsed lease counts as a problem: several turns, and too brief to be announced."""
_HOLDING_OK = {State.WARNING: "acknowledge-warning", State.PAUSED: "resume"}

_log = logging.getLogger(__name__)


def _is_a_line(question: Question | None) -> bool:
    """A matrix or hexagons are the display's to show."""
    return question is None or question.arrangement is Arrangement.LINE


class LedBox(Device):
    """Drives the box's lights, buzzer and relay, and reports its buttons and onsets."""

    problem_source = "leds"
    stage = Stage.STIMULUS

    channels = CHANNELS

    def __init__(
        self, settings: LedSettings, clock: Clock | None = None, *, lights: bool = True
    ) -> None:
        """Without `lights` the display shows the stimulus, and the box does everything else."""
        self._lights = lights
        self._link = Link(settings.port, clock or RealClock())
        self._encoder = StimulusEncoder()
        self._relay = settings.relay
        self._alarm = BoxAlarm(self._link, _RELAYS[settings.relay])
        self._playback = CodePlayback(self._link)
        self._sync: SyncTiming | None = None
        self._scene = Scene(State.WAITING)
        self._last: BoxReport | None = None
        self._flags = Flag(0)
        self._call = Call.LEAVE
        self._sent = b""
        self._renew_at = -float("inf")
        self._fault, self._fault_until = "", -float("inf")
        self._steps: dict[int, int] = {}
        self.problem = self._link.trouble

    def poll(self, now: float) -> Sequence[Report]:
        reports: list[Report] = []
        for heard in self._link.receive():
            self._notice_shutdown(heard, now)
            self._last = heard
            reports += self._translate(heard)
        if self._link.identity is None:
            self._last = None
            self._playback.forget()
            reports += self._follow(self._flags & ~Flag.SELECT)
        reports += self._playback.shown(now)
        self.problem = self._link.trouble or self._own_problem(now)
        return reports

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        self._scene, self._sync = scene, tick.sync
        stimulus = self._stimulus(tick, scene)
        self._call = self._next_call(tick, scene)
        self._show(stimulus, tick.now)
        for event in events:
            if isinstance(event, Tone):
                self._link.send(Kind.TONE, pack_tone(event.frequency, event.seconds))
        self._alarm.follow(scene.cannot_call, tick.now)
        usual = _CODE_PERIOD if isinstance(stimulus, BoxCode) else Device.period
        self.period = _FLASHING_PERIOD if self._encoder.flashing else usual

    def status(self) -> Mapping[str, object]:
        identity, clock = self._link.identity, self._link.box_clock
        return {
            "connected": identity is not None,
            "port": self._link.line.name,
            "firmware": identity.firmware if identity else None,
            "channels": self.channels,
            "clock_error": clock.rate / TICK_RATE - 1 if clock.measured else None,
            "frequencies": [
                self._steps[i] * clock.rate / 2**32 if i in self._steps else None
                for i in range(self.channels)
            ],
            "last_shutdown": self._last.reason.name.lower() if self._last else None,
            "shutdowns": self._last.shutdowns if self._last else None,
            "stopped": Flag.STOPPED in self._flags,
            "calling": Flag.CALLING in self._flags,
            "lost_frames": self._link.lost_frames,
            "protocol": identity.protocol if identity else None,
            "alarm": Flag.ALARM in self._flags,
            "relay": self._relay,
            "clock_scatter": clock.scatter,
            "sync": self._sync and asdict(self._sync),
        }

    def close(self) -> None:
        """A call that stands goes on ringing. After a crash, the box waits for a new host."""
        if not isinstance(sys.exception(), Exception | SystemExit):
            self._alarm.stand_down()
        self._link.send(Kind.SHOW, pack_show(self._encoder.darkness(), self._call))
        self._link.line.close()

    def _stimulus(self, tick: Tick, scene: Scene) -> BoxStimulus | BoxCode:
        allowed = scene.state not in _DARK_STATES
        wanted = allowed and self._lights and _is_a_line(scene.question)
        code = scene.code_flicker if scene.code_flicker and any(scene.code_flicker.codes) else None
        fault = fault_in(scene) if wanted else ""
        if wanted and code and self._link.identity and not self._link.speaks(2):
            fault = NO_CODES
        if fault:
            self._fault, self._fault_until = fault, tick.now + _FAULT_SECONDS
        rate = self._link.box_clock.rate
        if fault or self.problem or tick.problem or not allowed:
            return self._encoder.darkness(scene)
        if wanted and code:
            return self._playback.load(code, self._encoder.code(code, rate))
        if wanted:
            return self._encoder.stimulus(scene, tick.now, rate)
        if code and tick.sync:  # on the display, and the EEG's lag can still be measured
            return self._encoder.sync_pulse(code.number, rate)
        return self._encoder.darkness(scene)

    def _own_problem(self, now: float) -> str:
        if self._last is None:
            return STARTING
        if Flag.STOPPED in self._flags:
            return STOPPED
        if Flag.RESTING in self._flags:
            return RESTING
        return self._fault if now < self._fault_until else ""

    def _next_call(self, tick: Tick, scene: Scene) -> Call:
        """A call from before this process began is left ringing until someone acknowledges it."""
        if scene.calling:
            return Call.RAISE
        acknowledged = any(command.name == "acknowledge-call" for command in tick.commands)
        return Call.END if acknowledged or self._call is not Call.LEAVE else Call.LEAVE

    def _show(self, stimulus: BoxStimulus | BoxCode, now: float) -> None:
        if isinstance(stimulus, BoxCode):
            kind, payload = Kind.PLAY, pack_play(stimulus, self._call)
        else:
            kind, payload = Kind.SHOW, pack_show(stimulus, self._call)
        if payload != self._sent or now >= self._renew_at or self._last is None:
            self._link.send(kind, payload)
            self._sent, self._renew_at = payload, now + _RENEWAL_SECONDS
            if isinstance(stimulus, BoxStimulus) and not stimulus.blocks:
                steps = {i: each.step for i, each in enumerate(stimulus.channels) if each.step}
                self._steps = steps or self._steps

    def _notice_shutdown(self, heard: BoxReport, now: float) -> None:
        if self._last is not None:
            is_new = heard.shutdowns != self._last.shutdowns
        else:
            is_new = heard.reason is not Reason.RESET
        if is_new:
            level = logging.INFO if heard.reason is Reason.STOP else logging.WARNING
            _log.log(level, "the LED box put its lights out; reason: %s", heard.reason.name.lower())
            if heard.reason is Reason.LEASE:  # as a problem, so that the broken trial is void
                self._fault, self._fault_until = LAPSED, now + _LAPSE_SECONDS

    def _translate(self, heard: BoxReport) -> Iterator[Report]:
        yield from self._follow(heard.flags)
        if heard.cause is Cause.OK_HELD and self._scene.cannot_call and not self._link.speaks(2):
            yield Command("acknowledge-alarm")  # firmware 1 does not report a short press
        elif heard.cause is Cause.OK_HELD and self._scene.state in _HOLDING_OK:
            yield Command(_HOLDING_OK[self._scene.state])
        time = self._link.box_clock.time_of(heard.tick)
        if time is None:
            return
        yield from self._playback.hear(heard, time)
        if heard.cause is Cause.PHOTODIODE:
            yield Edge("photodiode", bool(heard.detail), time)
        elif heard.cause in (Cause.SYNC_RISE, Cause.SYNC_FALL):
            yield Edge("sync", heard.cause is Cause.SYNC_RISE, time)
        if heard.cause is Cause.SYNC_RISE and heard.detail in self._encoder.flashes:
            yield Onset(self._encoder.flashes.pop(heard.detail), time)
        elif heard.cause is Cause.SYNC_RISE and heard.detail == self._encoder.flicker_number:
            yield FlickerOnset(time)

    def _follow(self, flags: Flag) -> list[Report]:
        """Every report carries the flags, so one that is lost is made good by the next."""
        changed, self._flags = flags ^ self._flags, flags
        reports: list[Report] = []
        if Flag.STOPPED in changed:
            reports.append(Command("stop" if Flag.STOPPED in flags else "resume"))
        if Flag.ANSWERED in changed & flags:
            reports.append(Command("acknowledge-call"))
        if Flag.SILENCED in changed & flags:
            reports.append(Command("acknowledge-alarm"))
        if Flag.SELECT in changed:
            reports.append(Switch(Flag.SELECT in flags))
        return reports
