"""Deals recorded trials so that no decoder meets one that it has learnt from."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Generic, TypeVar

import numpy as np

T = TypeVar("T")


class TrialDeck(Generic[T]):
    """Draws trials of each kind without replacement.

    When a kind runs out, every trial goes back, and `on_reuse` is called first: whoever has
    learnt from them must forget.
    """

    def __init__(
        self, trials: Mapping[Hashable, Sequence[T]], seed: int, on_reuse: Callable[[], None]
    ) -> None:
        self._trials = trials
        self._random = np.random.default_rng(seed)
        self._on_reuse = on_reuse
        self._left = self._whole()

    def holds(self, kind: Hashable) -> bool:
        return bool(self._trials.get(kind))

    def draw(self, kind: Hashable) -> T:
        if not self._left[kind]:
            self._on_reuse()
            self._left = self._whole()
        return self._left[kind].pop(self._random.integers(len(self._left[kind])))

    def _whole(self) -> dict[Hashable, list[T]]:
        return {kind: list(trials) for kind, trials in self._trials.items()}
