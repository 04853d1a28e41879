"""Asks by brief flashes, until the responses to one option's flashes leave no doubt."""

from dataclasses import replace
from functools import lru_cache

from lumispell.activities.asking.flash_train import FlashTrain, groups_of
from lumispell.core.question import Arrangement, Question
from lumispell.core.scene import Scene
from lumispell.core.signals import Evidence
from lumispell.core.tick import Tick
from lumispell.decoding.p300.decoder import FlashDecoder
from lumispell.decoding.p300.stopping import flashes_needed

_LEAST_PATIENCE_SECONDS = 15.0
"""The wait for an answer, long enough to think. A judgement."""
_PATIENCE_IN_ANSWERS = 3
"""The wait for a slow responder, in their usual answers. A judgement."""
_MENU_COLUMNS = 3
"""A menu's six entries then make two rows."""


class FlashAsker:
    """Asks a question by flashing its options, and decodes the P300."""

    is_counted = True
    """The person chooses by counting, which teaching has to tell them."""

    def __init__(self, decoder: FlashDecoder, targets: int, in_matrix: bool) -> None:
        """Without `in_matrix` the targets stay in a line, which the LEDs can show."""
        self.targets = targets
        self.patience = _LEAST_PATIENCE_SECONDS
        self._decoder = decoder
        self._in_matrix = in_matrix
        self._train = FlashTrain(decoder.pace)

    def usual_seconds(self, groups: int, careful: bool = False) -> float:
        """About how long this person takes to answer, when so many things flash in turn."""
        rounds = flashes_needed(self._decoder.separation, groups, careful)
        return rounds * self._train.round_seconds(groups) + self._decoder.delay

    def feed(self, tick: Tick) -> None:
        for shown in self._train.shown(tick.onsets):
            self._decoder.flashed(shown.targets, shown.time)
        if tick.samples is not None:
            self._decoder.feed(tick.samples)

    def ask(self, question: Question, now: float, careful: bool = False) -> None:
        usual = self.usual_seconds(len(groups_of(question)), careful)
        self.patience = max(_LEAST_PATIENCE_SECONDS, _PATIENCE_IN_ANSWERS * usual)
        self._decoder.listen(now, question.prior, careful)
        self._train.start(question, now)

    def answer(self, now: float) -> Evidence | None:
        evidence = self._decoder.evidence()
        if evidence.answer is not None:
            return evidence
        self._train.advance(now)
        return None

    def gathered(self) -> Evidence:
        """The evidence so far, by option, with no answer."""
        return replace(self._decoder.evidence(), answer=None)

    def arrange(self, scene: Scene) -> Scene:
        question = scene.question
        if self._in_matrix and question and question.arrangement is Arrangement.LINE:
            return replace(scene, question=_as_matrix(question))
        return scene

    def stimulate(self, scene: Scene) -> Scene:
        # On the LEDs a cue glows in every dark spell, which would pass for one more flash.
        return replace(scene, flash=self._train.flash, cue=None)


@lru_cache(maxsize=2)
def _as_matrix(question: Question) -> Question:
    options = tuple(
        replace(option, cell=divmod(target, _MENU_COLUMNS))
        for target, option in enumerate(question.options)
    )
    return replace(question, options=options, arrangement=Arrangement.MATRIX)
