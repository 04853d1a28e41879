"""Takes the builder of a box through each of its wires, with no flicker and no headset."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from lumispell.core.clock import Clock
from lumispell.core.errors import InputError
from lumispell.core.scene import Light, Scene, State
from lumispell.core.tick import Command, Edge, Report, Switch, Tick
from lumispell.devices.leds.box import STOPPED, LedBox

_CONNECT_SECONDS = 8.0
"""Two tries at a greeting."""
_GLOW_SECONDS = 2.0
"""Long enough to read which light is meant, and to look at it."""
_DARK = Scene(State.STUDY)
_CALLING = Scene(State.STUDY, calling=True)
_STEADY = Light(0, brightness=0.6, duty=1)


class Check(NamedTuple):
    """The outcome for one button."""

    name: str
    remedy: str = ""
    """Empty if it passed."""


class WiringCheck:
    """Tells the builder what to look at and press, and checks what the box reports."""

    def __init__(
        self, box: LedBox, clock: Clock, patience: float, tell: Callable[[str], None]
    ) -> None:
        """`patience` is how many seconds each button is waited for."""
        self.sensed: list[int] = []
        """The lights, counted from 1, that the light sensor saw come on."""
        self._box = box
        self._clock = clock
        self._patience = patience
        self._tell = tell
        self._reports: list[Report] = []

    def run(self) -> list[Check]:
        try:
            return list(self._checks())
        finally:  # a call left standing would ring on, and OK may be the button that is broken
            self._box.present(Tick(self._clock.now()), _DARK, ())

    def _checks(self) -> Iterator[Check]:
        if not self._show(_DARK, _CONNECT_SECONDS, self._is_answering):
            raise InputError(self._box.problem)
        if self._box.problem:
            self._tell("The box is stopped, as a new one is. Hold OK for two seconds.")
            if (release := self._release()).remedy:
                yield release
                return
        for channel in range(self._box.channels):
            self._tell(f"Light {channel + 1} should be on, and no other.")
            self._show(Scene(State.STUDY, lights=(None,) * channel + (_STEADY,)), _GLOW_SECONDS)
            if any(map(_is_light, self._reports)):
                self.sensed.append(channel + 1)
        self._tell("Press SELECT, or the switch in its socket.")
        yield self._expect("select", _DARK, Switch(True), "Check R7 and S3, from A2 to GND.")
        self._tell("The buzzer should sound, and the relay be closed. Press OK.")
        yield self._expect("ok", _CALLING, Command("acknowledge-call"), "Check S2, from A1 to GND.")
        self._tell("Every light should be on. Press STOP.")
        lit = Scene(State.STUDY, lights=(_STEADY,) * self._box.channels)
        stopped = self._show(lit, self._patience, lambda: self._box.problem == STOPPED)
        yield self._judge("stop", stopped, "Do not use the box. Pressing S1 must part A0 from GND.")
        if stopped:
            self._tell("The lights should be out. Let STOP go, then hold OK for two seconds.")
            yield self._release()

    def _release(self) -> Check:
        remedy = "S1 must join A0 to GND until it is pressed. Check that, and S2 from A1 to GND."
        return self._expect("release", _DARK, Command("resume"), remedy)

    def _expect(self, name: str, scene: Scene, report: Report, remedy: str) -> Check:
        came = self._show(scene, self._patience, lambda: report in self._reports)
        return self._judge(name, came, remedy)

    def _judge(self, name: str, passed: bool, remedy: str) -> Check:
        if not (passed or self._is_answering()):
            raise InputError(self._box.problem)
        return Check(name, "" if passed else remedy)

    def _is_answering(self) -> bool:
        return self._box.problem in ("", STOPPED)

    def _show(self, scene: Scene, seconds: float, done: Callable[[], bool] = lambda: False) -> bool:
        self._reports = []
        deadline = self._clock.now() + seconds
        while (now := self._clock.now()) < deadline:
            self._reports += self._box.poll(now)
            self._box.present(Tick(now), scene, ())
            if done():
                return True
            self._clock.sleep_until(now + self._box.period)
        return False


def _is_light(report: Report) -> bool:
    return isinstance(report, Edge) and report.line == "photodiode" and report.high
