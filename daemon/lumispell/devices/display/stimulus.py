"""Decides how bright each target is in a frame, and refuses flicker that would be wrong."""

from lumispell.core.scene import Flash, Scene
from lumispell.core.tick import FlickerOnset, Onset, ShownFrames
from lumispell.devices.display.code_player import CodePlayer
from lumispell.devices.display.flicker_check import FlickerCheck
from lumispell.devices.display.frame_clock import FrameClock
from lumispell.devices.display.luminance import luminance


class StimulusLevels:
    """Turns a scene's lights and flashes into a luminance for each target and frame."""

    def __init__(self) -> None:
        self.check = FlickerCheck()
        self._lit_at: float | None = None
        self._flicker_is_new = False
        self._code = CodePlayer()
        self._flash: Flash | None = None
        self._flash_ends = 0.0
        self._unreported = False

    @property
    def flashing(self) -> bool:
        return self._flash_ends > 0

    def refusal(self, scene: Scene, clock: FrameClock, now: float) -> str:
        """Why there must be no flicker now, if there is a reason."""
        fault = self.check.refusal(scene, clock, now)
        return fault.text() if fault else ""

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
