"""What a config amounts to, checked as a whole before anything is changed."""

from dataclasses import dataclass
from pathlib import Path

from lumispell.activities.bedside.bedside import DialogueSettings
from lumispell.activities.translations import translations_for
from lumispell.appliance.ways_in import WayIn, way_in_for
from lumispell.core.errors import InputError
from lumispell.language.model import open_model
from lumispell.language.packaged import packaged_model
from lumispell.language.predictor import Predictor
from lumispell.storage.config import Config


@dataclass(frozen=True)
class ResolvedConfig:
    """A config with its way in, language model and dialogue settings opened and checked."""

    config: Config
    way_in: WayIn
    model: Predictor
    manner: DialogueSettings


def resolve_config(config: Config) -> ResolvedConfig:
    spelling, bedside = config.spelling, config.bedside
    if spelling.model:
        model: Predictor = open_model(Path(spelling.model).expanduser())
    else:
        model = packaged_model(spelling.language)
    way_in = way_in_for(config)
    spoken = {"always": True, "never": False, "auto": not config.display.enabled}
    dialogue = DialogueSettings(
        translations_for(model.alphabet.language),
        spelling.reading_seconds,
        bedside.rest_after_seconds,
        bedside.speech and spoken[bedside.spoken_prompts],
        # Where nothing flickers, reading chooses nothing, and the arrow has speeds of its own.
        follows_pace=spelling.follows_pace and way_in.flickers,
    )
    return ResolvedConfig(config, way_in, model, dialogue)


def check_outputs(plan: ResolvedConfig, led_channels: int) -> None:
    """Refuse a set-up in which the person could not be shown a question."""
    config, needed = plan.config, plan.way_in.led_channels
    if needed is None and not config.display.enabled:
        raise InputError(
            f"the {config.spelling.speller} speller needs the display; set 'display.enabled = true'"
        )
    if config.leds.enabled and needed is not None and needed > led_channels:
        raise InputError(
            f"'lights.frequencies' has {needed} entries and the LED box has {led_channels} "
            "channels; give fewer, or use the display"
        )
