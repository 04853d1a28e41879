"""The way in by brief flashes: on a matrix, or on the lights of the adaptive speller."""

from functools import partial
from random import Random

import numpy as np

from lumispell.activities.activity import Activity
from lumispell.activities.asking.flashes import FlashAsker
from lumispell.activities.bedside.composer import InputPipeline
from lumispell.activities.calibration.p300 import RUNS, FlashTrials
from lumispell.activities.translations import Translations
from lumispell.appliance.ways_in.way_in import lights_in_line, suits
from lumispell.core.calibration import Calibration
from lumispell.core.question import Arrangement, Option, Question, SymbolGrid
from lumispell.core.ways_in import Paradigm
from lumispell.decoding.p300.decoder import FlashDecoder
from lumispell.decoding.p300.stopping import usual_confusion
from lumispell.language.alphabet import alphabet_for
from lumispell.language.predictor import Predictor
from lumispell.spelling.flash.matrix import COLUMNS, MatrixSpeller
from lumispell.spelling.flash.speller import FlashSetSpeller
from lumispell.spelling.registry import make_speller
from lumispell.spelling.speller import Speller
from lumispell.spelling.user_model import UserModel
from lumispell.storage.config import Config

_MENU_TARGETS = 6
"""The options in a menu on the matrix; a judgement."""
_CALIBRATION_SET = 6
"""Symbols in a calibration question, so that the cued one is one flash in six."""


class FlashWayIn:
    """Builds the calibration trials, the asker and the speller for the P300."""

    flickers = True
    needs_headset = True
    frequencies: tuple[float, ...] = ()
    keep_targets: int | None = None

    def __init__(self, config: Config) -> None:
        self._config = config
        self._speller = config.spelling.speller
        self.led_channels = lights_in_line(config)

    def lesson(self, wording: Translations, spoken: bool) -> Activity:
        if self.led_channels:
            lights = tuple(Option(str(number + 1)) for number in range(self.led_channels))
            questions = [Question(lights, np.full(len(lights), 1 / len(lights)))]
        else:
            alphabet = alphabet_for(self._config.spelling.language)
            matrix = MatrixSpeller(alphabet, by_lines=True).question()
            questions = [matrix] if self._speller == "flash-rc" else _small_sets(matrix)
        return FlashTrials(questions, wording, spoken)

    def usable(self, stored: Calibration | None) -> Calibration | None:
        return stored if stored and suits(stored, Paradigm.P300, self._config) else None

    def means(
        self, calibration: Calibration, user: UserModel, predictor: Predictor
    ) -> InputPipeline:
        targets = self.led_channels or _MENU_TARGETS
        asker = FlashAsker(FlashDecoder(calibration), targets, in_matrix=not self.led_channels)
        # No place is better than another, so the model needs only their number.
        even = UserModel(
            usual_confusion(targets), np.full((targets, targets), asker.usual_seconds(targets))
        )
        return InputPipeline(asker, partial(self._speller_for, predictor, asker), even)

    def _speller_for(self, predictor: Predictor, asker: FlashAsker, user: UserModel) -> Speller:
        reading = self._config.spelling.reading_seconds
        if self._speller == "adaptive":
            return make_speller(self._speller, predictor, user, pause=reading)
        if self._speller == "flash-dp":
            return FlashSetSpeller(predictor, lambda count: reading + asker.usual_seconds(count))
        return MatrixSpeller(predictor.alphabet, by_lines=self._speller == "flash-rc")


def _small_sets(matrix: Question) -> list[Question]:
    """Among all thirty symbols, the cued one would flash too seldom to learn from."""
    labels = [option.label for option in matrix.options]
    board = SymbolGrid(
        tuple(tuple(labels[at : at + COLUMNS]) for at in range(0, len(labels), COLUMNS))
    )
    chance, even = Random(0), np.full(_CALIBRATION_SET, 1 / _CALIBRATION_SET)
    sets = (tuple(chance.sample(matrix.options, _CALIBRATION_SET)) for _ in range(RUNS))
    return [Question(options, even, Arrangement.MATRIX, board) for options in sets]
