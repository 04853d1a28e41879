"""The models that come with Lumispell."""

from functools import cache
from pathlib import Path

from lumispell.core.errors import InputError
from lumispell.language.folders import FOLDER, LANGUAGES, base_language
from lumispell.language.model import PpmModel, open_model


def model_path(language: str) -> Path:
    """Where the model of a packaged language lies."""
    return FOLDER / language / "model.lm"


def packaged_model(language: str = "en") -> PpmModel:
    """The model for a language, or for a dialect of one such as `en-gb`."""
    code = base_language(language)
    if code not in LANGUAGES:
        raise InputError(
            f"there is no packaged model for '{language}'; use one of {', '.join(LANGUAGES)}, "
            "or make one with 'lumispell model train'"
        )
    return _open(code)


@cache
def _open(language: str) -> PpmModel:
    return open_model(model_path(language))
