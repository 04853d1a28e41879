"""The display as a device: it opens, watches and paces the window."""

import logging
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from traceback import format_tb

import pygame

from lumispell.core.events import Event
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Report, Tick
from lumispell.devices.device import Device, Stage
from lumispell.devices.display import palette
from lumispell.devices.display.controls import Controls
from lumispell.devices.display.frame_clock import FrameClock
from lumispell.devices.display.overlay import Overlay, compose
from lumispell.devices.display.painter import appearance, paint, simplified
from lumispell.devices.display.screen_layout import ScreenLayout
from lumispell.devices.display.stimulus import StimulusLevels
from lumispell.devices.display.window import SDL_ERRORS, Window
from lumispell.devices.screen_texts import ScreenFault
from lumispell.storage.config import DisplaySettings

_IDLE_PERIOD = 0.05
"""Seconds between turns while nothing moves: short enough that a tap feels immediate."""
_CHECK_SECONDS = 0.5
"""Between looks at the cable, each of which reads a file."""
_RETRY_SECONDS = 2.0
"""Between tries to open a missing screen, each of which holds up the loop."""
_EARLY_SECONDS = 0.001
"""A frame may be drawn this much before it is due, since sleeping is no more exact."""
_REPAINT_AFTER = (pygame.WINDOWEXPOSED, pygame.WINDOWSIZECHANGED, pygame.RENDER_DEVICE_RESET)
_UNDRAWN_SECONDS = 15.0
"""A scene that cannot be painted is tried again after this, long enough to read the reason."""
_ABSENT, _MINIMISED, _UNDRAWN = map(ScreenFault, ("absent", "minimised", "undrawn"))

_log = logging.getLogger(__name__)


class Display(Device):
    """The screen, which shows the questions and can be the lights too.

    Every change of light is a frame that the loop draws, so a hung loop leaves a still picture.

    With `flicker` false it shows only the labels, beside LEDs.
    """

    stage = Stage.STIMULUS
    problem_source = "display"
    period = _IDLE_PERIOD

    def __init__(
        self,
        settings: DisplaySettings,
        flicker: bool,
        stopwatch: Callable[[], float] = time.perf_counter,
    ) -> None:
        """`stopwatch` times what passes within a turn, to put each flip on the loop's clock."""
        self._settings = settings
        self._flicker = flicker
        self._stopwatch = stopwatch
        self._window: Window | None = None
        self._clock = FrameClock(60, vsync=False)
        self._stimulus = StimulusLevels()
        self._controls = Controls()
        self._scene = Scene(State.WAITING)
        self._frame = Overlay()
        self._picture = ScreenLayout()
        self._painted: object = None
        self._onsets: Sequence[Report] = ()
        self._next_check = float("-inf")
        self._turn_began = 0.0
        self._minimised = False
        self._fault: ScreenFault | None = None
        self._undrawn_until = float("-inf")
        self._last_failure = ""

    def poll(self, now: float) -> Sequence[Report]:
        self._turn_began = self._stopwatch()
        reports, self._onsets = list(self._onsets), ()
        try:
            if now >= self._next_check:
                self._check(now)
            if self._window is not None:
                lapsed = self._controls.lapse(self._scene)
                reports += filter(None, [lapsed, *map(self._take, pygame.event.get())])
        except SDL_ERRORS as error:
            self._lose(error, now)
        return reports

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        if self._window is None:
            return
        check = self._stimulus.check
        if tick.commands and self._fault:
            check.try_again()
        fault = check.refusal(scene, self._clock, tick.now) if self._flicker else None
        if self._minimised or tick.now < self._undrawn_until:
            fault = _MINIMISED if self._minimised else _UNDRAWN
        elif self._fault is _UNDRAWN:
            self._painted = None
        self._set_fault(fault)
        if fault and scene.state is State.WAITING and scene.question is None:
            scene = replace(scene, prompt=fault.text(scene.language))
        if fault or not self._flicker:
            scene = replace(scene, lights=(), flash=None, code_flicker=None, listening=None)
        try:
            self._show(self._window, scene, tick.now, measuring=check.needs_frames(tick.now))
        except SDL_ERRORS as error:
            self._lose(error, tick.now)

    def try_again(self) -> None:
        """The settings have changed, so flicker that was refused may now be possible."""
        self._stimulus.check.try_again()

    def status(self) -> Mapping[str, object]:
        clock, window = self._clock, self._window
        if window is None:
            return {"connected": False, "refresh": None, "fault": self._last_failure}
        return {
            "connected": not self._minimised,
            "fault": self._last_failure,
            "driver": window.driver,
            "size": window.size,
            "flicker": self._flicker,
            "refresh": clock.refresh and round(clock.refresh, 2),
            "vsync": clock.vsync,
            "steady": clock.steady,
            "jitter_ms": round(1000 * clock.jitter, 2),
            "frames": clock.frames,
            "late_frames": clock.late_frames,
        }

    def screenshot(self) -> pygame.Surface | None:
        """The latest frame, if there is a window."""
        if self._window is None:
            return None
        self._window.output.draw(self._frame)
        return self._window.output.capture()

    def close(self) -> None:
        window, self._window = self._window, None
        if window is not None:
            with suppress(*SDL_ERRORS):
                window.close()

    def _check(self, now: float) -> None:
        self._next_check = now + _CHECK_SECONDS
        if self._window is None:
            self._window = Window(self._settings)
            self._clock = FrameClock(self._window.nominal_refresh, self._window.output.vsync)
            self._painted = None
            self._minimised, self._last_failure = False, ""
            self._set_fault(None)
        if self._window.unplugged():
            raise pygame.error("the cable is out")

    def _lose(self, error: Exception, now: float) -> None:
        if str(error) != self._last_failure:
            _log.warning("no display: %s", error)
        self.close()
        self._last_failure = str(error)
        self._set_fault(_ABSENT)
        self.period, self._next_check = _IDLE_PERIOD, now + _RETRY_SECONDS

    def _take(self, event: pygame.Event) -> Report | None:
        if event.type == pygame.WINDOWMINIMIZED:
            self._minimised = True
        elif event.type in (pygame.WINDOWRESTORED, pygame.WINDOWMAXIMIZED):
            self._minimised = False
        elif event.type in _REPAINT_AFTER:
            self._painted = None
        return self._controls.report(event, self._scene, self._picture)

    def _show(self, window: Window, scene: Scene, now: float, measuring: bool) -> None:
        clock = self._clock
        measuring |= self._flicker and clock.refresh is None
        lit = any(scene.lights) or scene.flash or scene.code_flicker
        moving = lit or scene.arrow or scene.listening is not None
        running = measuring or bool(moving) or self._stimulus.flashing
        looks = (window.size, appearance(scene))
        if running and clock.wait(now) > _EARLY_SECONDS and looks == self._painted:
            self.period = clock.wait(now)
            return
        stale = looks != self._painted
        if stale:
            canvas = window.output.canvas()
            self._picture = self._paint(canvas, scene, now)
            window.output.load(canvas, self._picture)
            self._painted = looks
        moment = clock.next_frame(self._time(now))
        frame = compose(scene, self._picture, self._stimulus.levels(scene, moment, clock.interval))
        if running or stale or frame != self._frame:
            window.output.draw(frame)
            window.output.flip()
        self._scene, self._frame = scene, frame
        self._onsets = self._stimulus.onsets(self._time(now))
        if running:
            clock.shown(now, self._time(now))
        else:
            clock.pause()
        self.period = clock.wait(now) if running else _IDLE_PERIOD

    def _paint(self, canvas: pygame.Surface, scene: Scene, now: float) -> ScreenLayout:
        """A fault in painting is ours, not the screen's, so it closes nothing.

        The person keeps their question if it can be painted in plain letters.
        """
        vertical = self._settings.layout == "vertical"
        for plainer in (False, True):
            try:
                shown = simplified(scene) if plainer else scene
                return paint(canvas, shown, vertical, self._flicker)
            except Exception as error:
                # The error's own words may quote the person's text.
                failure = f"{type(error).__name__} while painting"
                if failure != self._last_failure:
                    _log.error("%s\n%s", failure, "".join(format_tb(error.__traceback__)))
                self._last_failure = failure
        canvas.fill(palette.BLACK)
        self._undrawn_until = now + _UNDRAWN_SECONDS
        self._set_fault(_UNDRAWN)
        return ScreenLayout()

    def _set_fault(self, fault: ScreenFault | None) -> None:
        if fault != self._fault:
            self._fault, self.problem = fault, fault.text() if fault else ""

    def _time(self, turn_began: float) -> float:
        return turn_began + self._stopwatch() - self._turn_began
