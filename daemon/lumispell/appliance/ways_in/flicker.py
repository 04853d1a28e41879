"""The way in by steady flicker."""

import math
from functools import partial

import numpy as np

from lumispell.activities.activity import Activity
from lumispell.activities.asking.flicker import FlickerAsker
from lumispell.activities.bedside.composer import InputPipeline
from lumispell.activities.calibration.ssvep import FlickerTrials
from lumispell.activities.translations import Translations
from lumispell.appliance.ways_in.way_in import configured_frequencies, patience_for, suits
from lumispell.core.calibration import Calibration
from lumispell.core.errors import InputError
from lumispell.core.ways_in import Paradigm
from lumispell.decoding.registry import open_decoder, uncalibrated
from lumispell.language.predictor import Predictor
from lumispell.spelling.placement import best_order
from lumispell.spelling.registry import check_targets, make_speller
from lumispell.spelling.user_model import UserModel
from lumispell.storage.config import Config


class FlickerWayIn:
    """Builds the calibration trials, the asker and the speller for SSVEP."""

    flickers = True
    needs_headset = True

    def __init__(self, config: Config) -> None:
        self._speller, self._decoder = config.spelling.speller, config.spelling.decoder
        self._config = config
        self._usual = configured_frequencies(config)
        check_targets(self._speller, len(self._usual))
        spares = tuple(
            hertz for hertz in config.lights.spare_frequencies if hertz not in self._usual
        )
        self.frequencies = self._usual + spares
        self.led_channels: int | None = len(self._usual)
        self.keep_targets = len(self._usual) if self._speller == "adaptive" else None
        if spares and self.keep_targets is None:
            raise InputError(
                f"the {self._speller} speller has fixed targets; remove 'lights.spare_frequencies'"
            )

    def lesson(self, wording: Translations, spoken: bool) -> Activity:
        return FlickerTrials(self.frequencies, len(self._usual), wording, spoken)

    def usable(self, stored: Calibration | None) -> Calibration | None:
        if (
            stored is not None
            and suits(stored, Paradigm.SSVEP, self._config)
            and len(stored.frequencies) <= len(self._usual)
            and all(
                any(math.isclose(own, hertz, rel_tol=1e-5) for own in self.frequencies)
                for hertz in stored.frequencies
            )
            and (self.keep_targets or len(stored.frequencies) == len(self._usual))
        ):
            return stored
        if self._decoder in ("auto", "fbcca"):
            return uncalibrated(self._usual, self._config.headset.montage)
        return None

    def means(
        self, calibration: Calibration, user: UserModel, predictor: Predictor
    ) -> InputPipeline:
        order = best_order(self._speller, predictor, user)
        usual_seconds = float(np.diag(user.seconds).mean())
        patience = patience_for(usual_seconds)
        pause = self._config.spelling.reading_seconds
        return InputPipeline(
            FlickerAsker(open_decoder(calibration), calibration.frequencies, order, patience),
            partial(make_speller, self._speller, predictor, pause=pause),
            user.reordered(order),
            order,
            tuple(f"ssvep {calibration.frequencies[target]:g}" for target in order),
        )
