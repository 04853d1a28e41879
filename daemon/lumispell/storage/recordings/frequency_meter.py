"""Times the photodiode's cycles while every light is at one frequency."""

from collections.abc import Sequence

from lumispell.core.scene import Scene
from lumispell.core.tick import Edge

_MOST_FREQUENCIES = 256
"""It bounds the memory, and is far more than a protocol uses."""


class FrequencyMeter:
    """Measures the true frequency of the lights, from the photodiode's edges."""

    def __init__(self) -> None:
        self._asked: float | None = None
        self._last_rise = -float("inf")
        self._totals: dict[float, tuple[int, float]] = {}

    def take(self, edges: Sequence[Edge], scene: Scene) -> None:
        for edge in edges:
            if edge.line == "photodiode" and edge.high:
                self._count(edge.time - self._last_rise)
                self._last_rise = edge.time
        asked = {light.frequency for light in scene.lights if light}
        self._asked = asked.pop() if len(asked) == 1 else None

    def measured(self) -> dict[str, float]:
        return {f"{asked:g}": cycles / span for asked, (cycles, span) in self._totals.items()}

    def _count(self, period: float) -> None:
        # A missed or doubled edge is no cycle.
        if self._asked is None or abs(period * self._asked - 1) > 0.2:
            return
        if self._asked in self._totals or len(self._totals) < _MOST_FREQUENCIES:
            cycles, span = self._totals.get(self._asked, (0, 0.0))
            self._totals[self._asked] = cycles + 1, span + period
