"""Asks by steady flicker: each position has its own frequency."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.question import Question
from lumispell.core.scene import Light, Scene
from lumispell.core.signals import Evidence
from lumispell.core.tick import Tick
from lumispell.decoding.decoder import Decoder


class FlickerAsker:
    """Asks a question by lighting its options, and decodes the SSVEP."""

    def __init__(
        self, decoder: Decoder, frequencies: Sequence[float], order: Sequence[int], patience: float
    ) -> None:
        """`frequencies` are in the decoder's order; `order` is its target for each position."""
        self.targets = len(order)
        self.patience = patience
        self._decoder = decoder
        self._order = list(order)
        self._by_position = [Light(frequencies[target]) for target in order]
        self._lights: tuple[Light | None, ...] = ()
        self._unlit: tuple[Floats, bool] | None = None
        """The prior and the care of a question whose onset no output has reported yet."""

    def feed(self, tick: Tick) -> None:
        if self._unlit and tick.flicker_onsets:
            self._decoder.listen(tick.flicker_onsets[-1].time, *self._unlit)
            self._unlit = None
        if tick.samples is not None:
            self._decoder.feed(tick.samples)

    def ask(self, question: Question, now: float, careful: bool = False) -> None:
        prior = np.zeros(self.targets)
        prior[self._order[: len(question.prior)]] = question.prior
        self._decoder.listen(now, prior, careful)
        self._unlit = prior, careful
        self._lights = tuple(
            light if option.label else None
            for light, option in zip(self._by_position, question.options, strict=False)
        )

    def answer(self, now: float) -> Evidence | None:
        evidence = self._decoder.evidence()
        if evidence.answer is None:
            return None
        self._unlit = None
        return replace(self.gathered(), answer=self._order.index(evidence.answer))

    def gathered(self) -> Evidence:
        """The evidence so far, by option, with no answer."""
        evidence = self._decoder.evidence()
        by_position = evidence.targets[self._order[: len(self._lights)]]
        return replace(evidence, targets=by_position, answer=None)

    def arrange(self, scene: Scene) -> Scene:
        return scene

    def stimulate(self, scene: Scene) -> Scene:
        return replace(scene, lights=self._lights)
