"""Reads the packaged languages. Each is one folder of data, named by its code."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, ClassVar, Self

FOLDER = Path(__file__).parents[1] / "languages"
FALLBACK = "en"
LANGUAGES = tuple(
    sorted(
        (path.parent.name for path in FOLDER.glob("*/language.toml")),
        key=lambda code: (code != FALLBACK, code),
    )
)


@dataclass(frozen=True)
class Language:
    """What a folder's `language.toml` says."""

    name: str
    """In the language itself."""
    letters: str
    """Lower case, in the order in which they are shown."""
    commonest_first: str
    """Space and the letters by frequency, for layouts that must not move as a model learns."""
    demo_sentences: tuple[str, ...]


class Texts:
    """The base of a dataclass whose fields are texts, with English as their defaults.

    Another language gives its own in `texts/SECTION.toml`, by the names of the fields.
    """

    SECTION: ClassVar[str]

    @classmethod
    def of(cls, language: str) -> Self:
        """English stands in for a language that is not packaged, and for any missing text."""
        return cls(**texts_in(base_language(language), cls.SECTION))


def base_language(code: str) -> str:
    """`en` for `en-GB`."""
    return re.split("[-_]", code.strip().lower())[0]


@cache
def language_for(code: str) -> Language:
    """English stands in for a language that is not packaged."""
    base = base_language(code)
    return Language(**_read(FOLDER / (base if base in LANGUAGES else FALLBACK) / "language.toml"))


@cache
def texts_in(code: str, section: str) -> dict[str, Any]:
    """One section of a language's translations, which is empty where there is none."""
    path = FOLDER / code / "texts" / f"{section}.toml"
    return _read(path) if code in LANGUAGES and path.exists() else {}


def _read(path: Path) -> dict[str, Any]:
    table = tomllib.loads(path.read_text("utf-8"))
    return {key: tuple(item) if isinstance(item, list) else item for key, item in table.items()}
