"""Sets of flicker frequencies, and the ways in which a set can collide."""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations

from lumispell.decoding.filters import MAINS

PRESETS: dict[str, tuple[float, ...]] = {
    # Below the 15 to 25 Hz that provokes seizures most, and either side of the alpha rhythm.
    "standard": (7.0, 8.0, 9.0, 11.5, 13.0),
    # Above that band, where flicker is much less noticeable and the response is weaker.
    "comfort": (32.0, 34.0, 36.0, 38.0, 40.0),
}

HARMONICS = (1, 2, 3)
"""The multiples of a light's frequency that are decoded. Higher ones are weak."""
ALPHA_HERTZ = (6.0, 12.5)
"""Where the resting brain has a rhythm of its own: alpha, and the slower one of dozing."""
RESOLUTION_HERTZ = 0.4
"""Closer than this, two responses take several seconds to tell apart."""

_MAINS_MARGIN_HERTZ = 1.0
"""The resolution of one second of EEG."""
_ORDINALS = {2: "second", 3: "third"}


def near_mains(hertz: float) -> float | None:
    """The mains frequency that would drown a response at `hertz`, if there is one."""
    return next((mains for mains in MAINS if abs(hertz - mains) < _MAINS_MARGIN_HERTZ), None)


def collisions(frequencies: Sequence[float], refresh: float | None = None) -> list[str]:
    """One line for each problem. `refresh` is the display's rate, or None for LEDs."""
    found = [*_with_each_other(frequencies), *_with_mains(frequencies)]
    return found + list(_with_display(frequencies, refresh)) if refresh else found


def _with_each_other(frequencies: Sequence[float]) -> Iterator[str]:
    for low, high in combinations(sorted(frequencies), 2):
        if high - low < RESOLUTION_HERTZ - 1e-9:
            yield (
                f"{low:g} Hz and {high:g} Hz are hard to tell apart;"
                f" keep them {RESOLUTION_HERTZ:g} Hz or more apart"
            )
        for harmonic, ordinal in _ORDINALS.items():
            if abs(harmonic * low - high) < RESOLUTION_HERTZ:
                yield (
                    f"{high:g} Hz lies on the {ordinal} harmonic of {low:g} Hz; change one of them"
                )


def _with_mains(frequencies: Sequence[float]) -> Iterator[str]:
    for hertz in frequencies:
        if mains := near_mains(hertz):
            yield f"{hertz:g} Hz is drowned by {mains:g} Hz mains; change it"
        elif mains := near_mains(2 * hertz):
            yield f"the second harmonic of {hertz:g} Hz is drowned by {mains:g} Hz mains; change it"


def _with_display(frequencies: Sequence[float], refresh: float) -> Iterator[str]:
    if too_fast := sorted(hertz for hertz in frequencies if hertz >= refresh / 2):
        cure = "use LEDs"
        if len(too_fast) < len(frequencies):
            cure = f"stay under {refresh / 2:.0f} Hz, or {cure}"
        listed = ", ".join(f"{hertz:g}" for hertz in too_fast)
        yield f"a {refresh:.0f} Hz display cannot show {listed} Hz; {cure}"
    # Frames sample the flicker, so its second harmonic has an image at refresh - 2 f.
    for source, victim in permutations(frequencies, 2):
        if source < refresh / 2 and abs(refresh - 2 * source - victim) < RESOLUTION_HERTZ:
            yield (
                f"on a {refresh:.0f} Hz display, {source:g} Hz also flickers at {victim:g} Hz;"
                " change one of them"
            )
