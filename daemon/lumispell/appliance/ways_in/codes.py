"""The way in by coded flicker: on a whole keyboard, or on the lights of the adaptive speller."""

from functools import partial

import numpy as np

from lumispell.activities.activity import Activity
from lumispell.activities.asking.codes import CodeAsker
from lumispell.activities.bedside.composer import InputPipeline
from lumispell.activities.calibration.codes import CodeTrials, Look
from lumispell.activities.translations import Translations
from lumispell.appliance.ways_in.way_in import lights_in_line, patience_for, suits
from lumispell.core.calibration import Calibration
from lumispell.core.question import Arrangement, Option, Question
from lumispell.core.ways_in import Paradigm
from lumispell.decoding.code.code_decoder import CodeDecoder
from lumispell.language.alphabet import alphabet_for
from lumispell.language.predictor import Predictor
from lumispell.spelling.keyboard.keyboard_speller import KeyboardSpeller
from lumispell.spelling.keyboard.keys import WORD_SLOTS, KeyLayout, KeyTexts
from lumispell.spelling.priors import even_prior
from lumispell.spelling.registry import make_speller
from lumispell.spelling.speller import Speller
from lumispell.spelling.user_model import UserModel
from lumispell.storage.config import Config

# As many as fit side by side with their labels.
_MENU_TARGETS = 6
# Seconds without an answer before the menu opens: time to think, and several usual answers.


class CodeWayIn:
    """Joins the code decoder to the keyboard, or to the adaptive speller."""

    flickers = True
    needs_headset = True
    frequencies: tuple[float, ...] = ()
    keep_targets: int | None = None

    def __init__(self, config: Config) -> None:
        self._config = config
        self.led_channels = lights_in_line(config)

    def lesson(self, wording: Translations, spoken: bool) -> Activity:
        if self.led_channels:
            options = tuple(Option(str(at + 1)) for at in range(self.led_channels))
            question = Question(options, even_prior(options))
            looks = [Look(at, wording.look_at.format(number=at + 1)) for at in range(len(options))]
        else:
            alphabet = alphabet_for(self._config.spelling.language)
            options = KeyLayout(alphabet).with_words("", [""] * WORD_SLOTS)
            question = Question(options, even_prior(options), Arrangement.KEYBOARD)
            look_at = KeyTexts.of(alphabet.language).look_at
            looks = [
                Look(at, look_at.format(label=key.label))
                for at, key in enumerate(options[: len(alphabet.letters)])
            ]
        return CodeTrials(question, looks, wording, spoken)

    def usable(self, stored: Calibration | None) -> Calibration | None:
        return stored if stored and suits(stored, Paradigm.CODE, self._config) else None

    def means(
        self, calibration: Calibration, user: UserModel, predictor: Predictor
    ) -> InputPipeline:
        targets, seconds = self.led_channels or _MENU_TARGETS, float(calibration.seconds.mean())
        patience = patience_for(seconds)
        # No target is better than another, since each question deals the codes afresh.
        right = float(calibration.confusion[0, 0])
        slip = (1 - right) / (targets - 1)
        confusion = slip + (right - slip) * np.eye(targets)
        return InputPipeline(
            CodeAsker(CodeDecoder(calibration), targets, patience),
            partial(self._speller_for, predictor),
            UserModel(confusion, np.full((targets, targets), seconds)),
        )

    def _speller_for(self, predictor: Predictor, user: UserModel) -> Speller:
        pause = self._config.spelling.reading_seconds
        if self.led_channels:
            return make_speller("adaptive", predictor, user, pause=pause)
        return KeyboardSpeller(predictor, float(user.seconds.mean()) + pause)
