"""Turns scenes into the stimulus that the box should be showing."""

from functools import lru_cache

from lumispell.core.scene import CodeFlicker, Flash, Light, Scene
from lumispell.devices.leds.messages import (
    CHANNELS,
    CODE_FRAMES,
    LEVEL_CEILING,
    BoxCode,
    BoxStimulus,
    Channel,
    blocks_in,
)

SLOWEST, FASTEST = 1.0, 60.0
"""In hertz, as the firmware's safety.h has them."""
_CUE_SHARE = 0.4
"""Of the flicker's brightness. A judgement: plain to see, and dimmer than a choice's glow."""
_FIRST_BRIGHTNESS = 0.3
"""Of full brightness, for a glow before any flicker has said how bright to be. It errs dim."""
_FLASH_MARGIN_SECONDS = 0.4
"""Outside a question, a run of flashes is over when none has come for this long."""
_SHORTEST_FLASH_SECONDS = 0.01
"""Longer than a sample at 125 Hz, so that the sync line cannot be missed."""
_PULSE_SECONDS = 0.05
"""Of a sync pulse with no light: six samples at 125 Hz, so that a lost one does not hide it."""


def fault_in(scene: Scene) -> str:
    """Why the box cannot show this scene, if it cannot."""
    lit = {target: light for target, light in enumerate(scene.lights) if light}
    code = scene.code_flicker
    coded = [target for target, bits in enumerate(code.codes) if bits] if code else []
    if max((*lit, *coded, *(scene.flash.targets if scene.flash else ())), default=0) >= CHANNELS:
        return f"The LED box has only {CHANNELS} lights. Set up fewer targets, or use the display."
    if any(
        _flickers(light) and not SLOWEST <= light.frequency <= FASTEST for light in lit.values()
    ):
        return f"The LED box flickers from {SLOWEST:g} to {FASTEST:g} Hz. Change the frequencies."
    if code and (
        not 2 * SLOWEST <= code.rate <= 2 * FASTEST
        or any(len(bits) > CODE_FRAMES for bits in code.codes)
    ):
        return (
            f"The LED box plays codes of up to {CODE_FRAMES} frames, at {2 * SLOWEST:g} to "
            f"{2 * FASTEST:g} a second. Calibrate again, or use the display."
        )
    return ""


def _flickers(light: Light) -> bool:
    return 0 < light.duty < 1 and light.frequency != 0


def _level(brightness: float) -> int:
    return max(1, round(min(brightness, 1) * LEVEL_CEILING)) if brightness > 0 else 0


def _channel(light: Light | None, tick_rate: float) -> Channel:
    if light is None or light.duty <= 0:
        return Channel()
    if not _flickers(light):
        return Channel(level=_level(light.brightness))
    return Channel(
        step=round(light.frequency / tick_rate * 2**32),
        phase=round(light.phase * 2**16) % 2**16,
        duty=min(max(round(light.duty * 256), 1), 255),
        level=_level(light.brightness),
    )


def _steady(brightnesses: dict[int, float]) -> tuple[Channel, ...]:
    return tuple(Channel(level=_level(brightnesses.get(i, 0))) for i in range(CHANNELS))


@lru_cache(maxsize=4)
def _frames_of(codes: tuple[str, ...]) -> bytes:
    lit = [(1 << channel, bits) for channel, bits in enumerate(codes) if bits]
    return bytes(
        sum(bit for bit, bits in lit if bits[frame % len(bits)] == "1")
        for frame in range(max(map(len, codes)))
    )


class StimulusEncoder:
    """Turns each scene into the box's stimulus, with a new number for each onset.

    A flash goes before flicker, and flicker before the glow of a cue or a choice.
    """

    def __init__(self) -> None:
        self.flashes: dict[int, int] = {}
        """The flash's number for each stimulus number that still awaits its onset."""
        self.flashing = False
        """A run of flashes is under way."""
        self.flicker_number: int | None = None
        """The stimulus number of the latest steady flicker."""
        self._flash: Flash | None = None
        self._flash_until = 0.0
        self._flashed_question: int | None = None
        self._brightness = _FIRST_BRIGHTNESS
        self._number = 0
        self._signature: object = None

    def darkness(self, scene: Scene | None = None) -> BoxStimulus:
        """A flash that falls in the dark is not shown later."""
        self._flash = (scene.flash if scene else None) or self._flash
        self.flashing = False
        return BoxStimulus(self._number_for(None))

    def stimulus(self, scene: Scene, now: float, tick_rate: float) -> BoxStimulus:
        if scene.flash and (self._flash is None or scene.flash.number != self._flash.number):
            self._flash, self._brightness = scene.flash, scene.flash.brightness
            self._flash_until = now + scene.flash.seconds + _FLASH_MARGIN_SECONDS
            self.flashing, self._flashed_question = True, scene.listening
            self.flashes[self._number_for(scene.flash)] = scene.flash.number
        else:
            self.flashing = self.flashing and self._is_between_flashes(scene, now)
        if self._flash and self.flashing:
            blocks = blocks_in(max(self._flash.seconds, _SHORTEST_FLASH_SECONDS), tick_rate)
            levels = dict.fromkeys(self._flash.targets, self._flash.brightness)
            return BoxStimulus(self._number, True, blocks, _steady(levels))
        if any(scene.lights):
            return self._flicker(scene.lights[:CHANNELS], tick_rate)
        return self._glow(scene)

    def code(self, code: CodeFlicker, tick_rate: float) -> BoxCode:
        """At least one of its targets has a code."""
        self.flashing, self._brightness = False, code.brightness
        number = self._number_for((code.number, code.codes, code.rate))
        levels = tuple(_level(code.brightness) if bits else 0 for bits in code.codes[:CHANNELS])
        return BoxCode(number, _frames_of(code.codes), round(code.rate / tick_rate * 2**32), levels)

    def sync_pulse(self, number: int, tick_rate: float) -> BoxStimulus:
        """One pulse on the sync line for each `number`. With a duty of 0, no light comes on."""
        self.flashing = False
        unlit = Channel(step=round(2 * SLOWEST / tick_rate * 2**32), duty=0, level=1)
        blocks = blocks_in(_PULSE_SECONDS, tick_rate)
        return BoxStimulus(self._number_for(("pulse", number)), True, blocks, (unlit,))

    def _is_between_flashes(self, scene: Scene, now: float) -> bool:
        """A cue that glowed in a gap would be one more flash, and one with no onset."""
        if scene.chosen is not None:
            return False
        same_question = scene.listening is not None and scene.listening == self._flashed_question
        return same_question or now < self._flash_until

    def _flicker(self, lights: tuple[Light | None, ...], tick_rate: float) -> BoxStimulus:
        self._brightness = max(light.brightness for light in lights if light)
        # Brightness is left out, so that dimming makes no new onset.
        signature = [light and (light.frequency, light.duty, light.phase) for light in lights]
        channels = tuple(_channel(light, tick_rate) for light in lights)
        self.flicker_number = self._number_for(signature)
        return BoxStimulus(self.flicker_number, True, 0, channels)

    def _glow(self, scene: Scene) -> BoxStimulus:
        shares = ((scene.cue, _CUE_SHARE), (scene.chosen, 1.0))
        glows = {target: share * self._brightness for target, share in shares if target is not None}
        return BoxStimulus(self._number_for(glows), False, 0, _steady(glows))

    def _number_for(self, signature: object) -> int:
        if signature != self._signature:
            self._signature = signature
            self._number = (self._number + 1) % 256
            self.flashes.pop(self._number, None)
            if self._number == self.flicker_number:
                self.flicker_number = None
        return self._number
