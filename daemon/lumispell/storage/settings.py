"""Settings by their dotted keys, read from the one place where each is declared."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

from lumispell.core.errors import InputError, suggest
from lumispell.storage.config import Config, ForPerson, Help
from lumispell.storage.toml_tables import Within, checked_value


@dataclass(frozen=True)
class Setting:
    """All that is known of one setting, for the manual, the sample config and the carer's page."""

    key: str
    """Such as `lights.brightness`."""
    hint: Any
    """The declared type, against which a value is checked."""
    kind: type
    """bool, int, float or str, or tuple for a list."""
    default: object
    bounds: Within | None
    choices: tuple[str, ...]
    help: str
    personal: bool
    """It belongs to the person, and not to the kit."""

    def value_in(self, config: Config) -> Any:
        """What a config sets it to."""
        section, name = self.key.split(".")
        return getattr(getattr(config, section), name)


@cache
def declared_settings() -> dict[str, Setting]:
    """Every setting by its key, in the order of the config."""
    found = {}
    for section in fields(Config):
        if is_dataclass(section.default):
            hints = get_type_hints(type(section.default), include_extras=True)
            for field in fields(section.default):
                key = f"{section.name}.{field.name}"
                found[key] = _described(key, hints[field.name], field.default)
    return found


def with_settings(config: Config, values: Mapping[str, object]) -> Config:
    """The config with values by key in place of its own. Raises InputError for a bad one."""
    known, changes = declared_settings(), dict[str, dict[str, object]]()
    for key, value in values.items():
        if key not in known:
            raise InputError(f"there is no setting {key!r:.60}; {suggest(key[:60], known)}")
        section, name = key.split(".")
        given = list(value) if isinstance(value, tuple) else value
        changes.setdefault(section, {})[name] = checked_value(given, known[key].hint, key)
    sections = {name: replace(getattr(config, name), **new) for name, new in changes.items()}
    return replace(config, **sections)


def _described(key: str, hint: Any, default: object) -> Setting:
    inner, notes = hint, list[object]()
    while get_origin(inner) in (Annotated, Union, UnionType):
        if get_origin(inner) is Annotated:
            notes += get_args(inner)[1:]
        inner = next(kind for kind in get_args(inner) if kind is not NoneType)
    choices = get_args(inner) if get_origin(inner) is Literal else ()
    about = next(note for note in notes if isinstance(note, Help))
    bounds = next((note for note in notes if isinstance(note, Within)), None)
    kind = str if choices else get_origin(inner) or inner
    return Setting(key, hint, kind, default, bounds, choices, about.text, type(about) is ForPerson)
