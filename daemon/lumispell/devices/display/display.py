"""The display as a device: it opens, watches and paces the window."""

import logging
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import pygame

from lumispell.core.events import Event
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Report, Tick
from lumispell.devices.device import Device, Stage
from lumispell.devices.display.controls import Controls
from lumispell.devices.display.frame_clock import FrameClock
from lumispell.devices.display.overlay import Overlay, compose
from lumispell.devices.display.painter import appearance, paint
from lumispell.devices.display.screen_layout import ScreenLayout
from lumispell.devices.display.stimulus import StimulusLevels
from lumispell.devices.display.window import SDL_ERRORS, Window
from lumispell.storage.config import DisplaySettings

_IDLE_PERIOD = 0.05
_CHECK_SECONDS = 0.5
_RETRY_SECONDS = 2.0
_EARLY_SECONDS = 0.001
_REPAINT_AFTER = (pygame.WINDOWEXPOSED, pygame.WINDOWSIZECHANGED, pygame.RENDER_DEVICE_RESET)
_ABSENT = "The display is not connected. Check its cable and its power."
_MINIMISED = "The speller's window is minimised. Bring it back."

_log = logging.getLogger(__name__)


class Display(Device):
    """Every change of light is a frame that the loop draws, so a hung loop leaves a still picture.

    With `flicker` false it shows only the labels, beside LEDs.
    """

    stage = Stage.STIMULUS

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
        self._unseen = ""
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
        refusal = self._stimulus.refusal(scene, self._clock, tick.now) if self._flicker else ""
        self.problem = self._unseen or refusal
        if self.problem or not self._flicker:
            scene = replace(scene, lights=(), flash=None, code_flicker=None, listening=None)
        try:
            self._show(self._window, scene, tick.now, measuring=bool(refusal))
        except SDL_ERRORS as error:
            self._lose(error, tick.now)

    def status(self) -> Mapping[str, object]:
        clock, window = self._clock, self._window
        if window is None:
            return {"connected": False, "refresh": None, "fault": self._last_failure}
        return {
            "connected": not self._unseen,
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
            self.problem = self._unseen = self._last_failure = ""
        if self._window.unplugged():
            raise pygame.error("the cable is out")

    def _lose(self, error: Exception, now: float) -> None:
        if str(error) != self._last_failure:
            _log.warning("no display: %s", error)
        self.close()
        self.problem, self._last_failure = _ABSENT, str(error)
        self.period, self._next_check = _IDLE_PERIOD, now + _RETRY_SECONDS

    def _take(self, event: pygame.Event) -> Report | None:
        if event.type == pygame.WINDOWMINIMIZED:
            self._unseen = _MINIMISED
        elif event.type in (pygame.WINDOWRESTORED, pygame.WINDOWMAXIMIZED):
            self._unseen = ""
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
            canvas, vertical = window.output.canvas(), self._settings.layout == "vertical"
            self._picture = paint(canvas, scene, vertical, self._flicker)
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

    def _time(self, turn_began: float) -> float:
        return turn_began + self._stopwatch() - self._turn_began
