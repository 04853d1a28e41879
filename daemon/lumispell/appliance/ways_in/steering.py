"""The ways in by a steered arrow: imagined movement, or a single switch."""

import numpy as np

from lumispell.activities.activity import Activity
from lumispell.activities.asking.control_signals import ControlSignal, ImagerySignal, SwitchSignal
from lumispell.activities.asking.steering import ArrowSpeeds, SteeringAsker
from lumispell.activities.bedside.composer import InputPipeline
from lumispell.activities.calibration.imagery import ImageryTrials
from lumispell.activities.translations import Translations, translations_for
from lumispell.appliance.ways_in.way_in import suits
from lumispell.core.calibration import Calibration, Verdict
from lumispell.core.errors import InputError
from lumispell.core.ways_in import Paradigm
from lumispell.decoding.imagery.decoder import ImageryDecoder
from lumispell.decoding.imagery.trials import movements_of
from lumispell.language.predictor import Predictor
from lumispell.spelling.hexagons import HexSpeller
from lumispell.spelling.user_model import UserModel
from lumispell.storage.config import Config

_SWITCH = Calibration(
    decoder="switch",
    paradigm=Paradigm.IMAGERY,
    channels=(),
    frequencies=(),
    parameters={},
    confusion=np.array([[0.98, 0.02], [0.02, 0.98]]),
    seconds=np.ones((2, 2)),
    verdict=Verdict(True, "A switch needs no calibration."),
)
_SUREST = 0.99
"""The highest accuracy assumed, so that a wrong choice can always be undone."""


class _Steering:
    flickers = False
    frequencies: tuple[float, ...] = ()
    led_channels: int | None = None
    keep_targets: int | None = None

    def __init__(self, config: Config) -> None:
        self._config = config

    def _pipeline(
        self, signal: ControlSignal, hint: str, user: UserModel, predictor: Predictor
    ) -> InputPipeline:
        settings = self._config.hex
        speeds = ArrowSpeeds(settings.turn_seconds, settings.grow_seconds)
        accuracy = float(np.clip(np.diag(user.confusion).mean(), 0.5, _SUREST))
        return InputPipeline(
            SteeringAsker(signal, speeds, accuracy, hint),
            lambda _: HexSpeller(predictor, settings.delete_prior),
            user,
        )


class ImageryWayIn(_Steering):
    """Builds the calibration trials and the arrow for imagined movement."""

    needs_headset = True

    def lesson(self, wording: Translations, spoken: bool) -> Activity:
        return ImageryTrials(wording, spoken)

    def usable(self, stored: Calibration | None) -> Calibration | None:
        return stored if stored and suits(stored, Paradigm.IMAGERY, self._config) else None

    def means(
        self, calibration: Calibration, user: UserModel, predictor: Predictor
    ) -> InputPipeline:
        words = translations_for(predictor.alphabet.language)
        turn, grow = map(words.movement, movements_of(calibration))
        hint = words.steer_by_imagery.format(turn=turn, grow=grow)
        return self._pipeline(ImagerySignal(ImageryDecoder(calibration)), hint, user, predictor)


class SwitchWayIn(_Steering):
    """Builds the arrow for a single switch, which needs no headset and no calibration."""

    needs_headset = False

    def lesson(self, wording: Translations, spoken: bool) -> Activity:
        raise InputError(
            "a switch needs no calibration; "
            "set its speeds with 'hex.turn_seconds' and 'hex.grow_seconds'"
        )

    def usable(self, stored: Calibration | None) -> Calibration | None:
        return _SWITCH

    def means(
        self, calibration: Calibration, user: UserModel, predictor: Predictor
    ) -> InputPipeline:
        hint = translations_for(predictor.alphabet.language).steer_by_switch
        return self._pipeline(SwitchSignal(), hint, user, predictor)
