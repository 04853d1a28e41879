"""What every way in offers to the appliance."""

from typing import Protocol

from lumispell.activities.activity import Activity
from lumispell.activities.bedside.composer import InputPipeline
from lumispell.activities.translations import Translations
from lumispell.core.calibration import Calibration
from lumispell.core.ways_in import Paradigm
from lumispell.decoding.frequencies import PRESETS
from lumispell.language.predictor import Predictor
from lumispell.spelling.user_model import UserModel
from lumispell.storage.config import Config

_LEAST_PATIENCE_SECONDS = 15.0
"""The shortest wait before a question counts as unanswered; a judgement."""
_PATIENCE_IN_ANSWERS = 4
"""That wait in units of the person's own time to answer; a judgement."""


class WayIn(Protocol):
    """What the appliance needs of a paradigm in order to calibrate and to spell."""

    flickers: bool
    """It flickers or flashes, so the warning about seizures comes first."""
    needs_headset: bool
    frequencies: tuple[float, ...]
    """Every steady frequency that it may show."""
    led_channels: int | None
    """How many LEDs it needs. None if it can run only on the display."""
    keep_targets: int | None
    """The most targets that fitting may keep. None keeps all."""

    def lesson(self, wording: Translations, spoken: bool) -> Activity:
        """Raises InputError if there is nothing to calibrate."""

    def usable(self, stored: Calibration | None) -> Calibration | None:
        """The stored calibration if it suits the config, or else one that needs no trials."""

    def means(
        self, calibration: Calibration, user: UserModel, predictor: Predictor
    ) -> InputPipeline:
        """`user` is in the decoder's order."""


def suits(stored: Calibration, paradigm: Paradigm, config: Config) -> bool:
    """Whether it was made for this paradigm, and for the config's decoder and electrodes."""
    return (
        stored.paradigm is paradigm
        and config.spelling.decoder in ("auto", stored.decoder)
        and stored.channels == config.headset.montage
    )


def patience_for(usual_seconds: float) -> float:
    """How long a question waits for someone whose answers usually take that long."""
    return max(_LEAST_PATIENCE_SECONDS, _PATIENCE_IN_ANSWERS * usual_seconds)


def configured_frequencies(config: Config) -> tuple[float, ...]:
    """One for each light: the config's own, or else its preset's."""
    return config.lights.frequencies or tuple(PRESETS[config.lights.preset])


def lights_in_line(config: Config) -> int | None:
    """How many lights the adaptive speller has. None for a speller with a layout of its own."""
    return len(configured_frequencies(config)) if config.spelling.speller == "adaptive" else None
