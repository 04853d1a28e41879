"""Decides how bright each target is in a frame, and refuses flicker that would be wrong."""

from lumispell.core.scene import Flash, Scene
from lumispell.core.tick import FlickerOnset, Onset, ShownFrames
from lumispell.devices.display.code_player import SLOWEST_REFRESH, CodePlayer
from lumispell.devices.display.frame_clock import FrameClock
from lumispell.devices.display.luminance import highest_frequency, luminance

# A refusal puts the lights out, so only another try shows whether the frequencies have changed.
_RETRY_SECONDS = 20.0
_UNSTEADY = (
    "The display's timing is unsteady, so the lights are off. "
    "Close other programs, lower the screen's resolution, or use LEDs."
)


class StimulusLevels:
    def __init__(self) -> None:
        self._lit_at: float | None = None
        self._flicker_is_new = False
        self._code = CodePlayer()
        self._code_is_wanted = False
        self._flash: Flash | None = None
        self._flash_ends = 0.0
        self._unreported = False
        self._wanted: float | None = None
        """The highest frequency asked for, until the display is found able to show it."""
        self._retry_at = 0.0

    @property
    def flashing(self) -> bool:
        return self._flash_ends > 0

    def refusal(self, scene: Scene, clock: FrameClock, now: float) -> str:
        """Why there must be no flicker now, if there is a reason."""
        if any(scene.lights) or scene.code_flicker:
            self._wanted = max((light.frequency for light in scene.lights if light), default=0.0)
            self._code_is_wanted = scene.code_flicker is not None
            self._retry_at = now + _RETRY_SECONDS
        if self._wanted is None:
            return ""
        if clock.refresh is None:
            return "Checking the display's timing."
        if not clock.steady:
            return _UNSTEADY
        if self._wanted > highest_frequency(clock.refresh) and now < self._retry_at:
            return (
                f"The display is too slow to show {self._wanted:g} Hz. "
                "Choose lower frequencies, or use LEDs."
            )
        if self._code_is_wanted and clock.refresh < SLOWEST_REFRESH and now < self._retry_at:
            return (
                f"The display is too slow for coded flicker, which needs {SLOWEST_REFRESH:g} Hz. "
                "Choose another way in, or use LEDs."
            )
        self._wanted = None
        return ""

    def levels(self, scene: Scene, moment: float, interval: float) -> dict[int, float]:
        """The luminance of each lit target in the frame that will be seen at `moment`."""
        if not any(scene.lights):
            self._lit_at = None
        elif self._lit_at is None:
            self._lit_at, self._flicker_is_new = moment, True
        seconds = 0.0 if self._lit_at is None else moment - self._lit_at
        levels = {
            target: luminance(light, seconds, 1 / interval)
            for target, light in enumerate(scene.lights)
            if light
        }
        levels |= self._code.levels(scene.code_flicker, moment, interval)
        return levels | self._flash_levels(scene, moment, interval)

    def onsets(self, moment: float) -> list[Onset | FlickerOnset | ShownFrames]:
        """What began with this frame. Call it once the frame has been shown."""
        began: list[Onset | FlickerOnset | ShownFrames] = [*self._code.shown(moment)]
        if self._flash and self._unreported:
            began.append(Onset(self._flash.number, moment))
        if self._flicker_is_new:
            self._lit_at = moment
            began.append(FlickerOnset(moment))
        self._unreported = self._flicker_is_new = False
        return began

    def _flash_levels(self, scene: Scene, moment: float, interval: float) -> dict[int, float]:
        flash = scene.flash
        if flash is None and scene.listening is None:
            self._flash, self._flash_ends = None, 0.0
        if flash and (self._flash is None or flash.number != self._flash.number):
            self._flash, self._unreported = flash, True
            self._flash_ends = moment + max(flash.seconds, interval) - interval / 2
        if self._flash is None or moment >= self._flash_ends:
            self._flash_ends = 0.0
            return {}
        return dict.fromkeys(self._flash.targets, self._flash.brightness)
