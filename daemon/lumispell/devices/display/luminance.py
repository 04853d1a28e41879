"""The grey level of a flickering target at a moment."""

import math
from functools import lru_cache

import numpy as np

from lumispell.core.scene import Light

_STEPS = 512
"""Entries in a cycle's table. More would change no pixel value by much."""
_MOST_HARMONICS = 15
"""Higher ones carry little of a pulse, and only make the table slower to build."""
# Closer to half the refresh rate, the flicker beats visibly against its own mirror image.
_HIGHEST_SHARE_OF_REFRESH = 0.48


def highest_frequency(refresh: float) -> float:
    return _HIGHEST_SHARE_OF_REFRESH * refresh


def luminance(light: Light, seconds: float, refresh: float) -> float:
    """From 0 to the light's brightness, `seconds` after the flicker began."""
    harmonics = min(_MOST_HARMONICS, int(highest_frequency(refresh) / light.frequency))
    cycle = (light.frequency * seconds + light.phase) % 1
    return light.brightness * _waveform(light.duty, harmonics)[int(cycle * _STEPS) % _STEPS]


@lru_cache(maxsize=8)
def grey_level(share: float) -> int:
    """The pixel value, 0 to 255, at which an sRGB screen gives `share` of its full luminance."""
    if not 0 < share < 1:
        return 255 if share >= 1 else 0
    encoded = 12.92 * share if share <= 0.0031308 else 1.055 * math.pow(share, 1 / 2.4) - 0.055
    return round(255 * encoded)


@lru_cache(maxsize=32)
def _waveform(duty: float, harmonics: int) -> list[float]:
    """One cycle of a pulse, cut to the harmonics that frames can carry, and scaled to 0..1.

    w(x) = Σ_k sinc(k d) cos(2πk (x − d/2)). A true pulse has higher harmonics too, which frames
    would fold down, perhaps on to another target's frequency.
    """
    if not 0 < duty < 1:
        return [float(duty >= 1)] * _STEPS
    orders = np.arange(1, max(1, harmonics) + 1)
    cycle = (np.arange(_STEPS) + 0.5) / _STEPS - duty / 2
    wave = np.sinc(orders * duty) @ np.cos(2 * np.pi * np.outer(orders, cycle))
    return [float(level) for level in (wave - wave.min()) / np.ptp(wave)]
