"""Turns TOML into dataclasses, with errors that name the key and suggest the nearest one."""

import math
import re
import tomllib
from dataclasses import MISSING, dataclass, fields, is_dataclass
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from lumispell.core.errors import InputError, suggest
from lumispell.storage.textfile import UNREADABLE, read_text

T = TypeVar("T")

_TYPED_LOOKALIKES = str.maketrans({"“": '"', "”": '"', "„": '"', "\u00a0": " "})
_KIND_NAMES = {bool: "true or false", int: "a whole number", float: "a number", str: "quoted text"}


@dataclass(frozen=True)
class Within:
    """Bounds a number, or the length of a list, inside `Annotated`."""

    low: float
    high: float


def read_toml(path: Path, kind: str, shape: type[T]) -> T:
    """Read the file into the dataclass `shape`, whose `__post_init__` may raise `InputError`."""
    # A comment may be in any encoding, since nothing reads it.
    text = read_text(path, kind, lenient=True)
    try:
        return build(shape, _parse(text))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def build(shape: type[T], table: dict[str, Any]) -> T:
    """Check a table against the dataclass `shape`, and make one of it."""
    built: T = _table(table, shape, "")
    return built


def _parse(text: str) -> dict[str, Any]:
    try:
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            # Word processors put in curly quotes, and people capitalise True and False.
            plain = text.translate(_TYPED_LOOKALIKES)
            flag = r"(?im)^(\s*[\w-]+\s*=\s*)(true|false)\b"
            return tomllib.loads(re.sub(flag, lambda found: found[1] + found[2].lower(), plain))
    except (ValueError, RecursionError) as error:
        cause = "nested too deeply" if isinstance(error, RecursionError) else error
        raise InputError(f"not valid TOML: {cause}; write each setting as key = value") from error


def checked_value(value: Any, hint: Any, key: str) -> Any:
    """`value` as the type `hint`. Raises InputError, which names `key`, if it cannot be."""
    origin, arguments = get_origin(hint), get_args(hint)
    if origin is Annotated:
        value = checked_value(value, arguments[0], key)
        for bounds in arguments[1:]:
            if isinstance(bounds, Within):
                _bounded(value, bounds, key)
        return value
    if origin in (Union, UnionType):
        return checked_value(value, next(kind for kind in arguments if kind is not NoneType), key)
    if origin is Literal:
        return _chosen(value, arguments, key)
    if origin is tuple:
        items = value if isinstance(value, list) else [value]
        return tuple(
            checked_value(item, arguments[0], f"{key}[{place}]")
            for place, item in enumerate(items, 1)
        )
    if is_dataclass(hint):
        return _table(value, hint, key)
    if isinstance(value, str):
        value = _unquoted(value, hint, key)
    if hint is float and type(value) is int and abs(value) < 1 << 63:
        return float(value)
    if hint is float and isinstance(value, float) and math.isfinite(value):
        return value
    if type(value) is not hint or hint is float:
        raise InputError(f"'{key}' is {value!r:.40}; it must be {_KIND_NAMES[hint]}")
    return value


def _unquoted(text: str, hint: Any, key: str) -> object:
    """People put quotes round numbers and flags too."""
    if UNREADABLE in text:
        raise InputError(f"'{key}' is in an unknown or mixed encoding; save the file as UTF-8")
    word = text.strip().lower()
    if hint is bool:
        return {"true": True, "false": False}.get(word, text)
    if hint in (int, float) and re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", word):
        return float(word) if "." in word else int(word)
    return text


def _bounded(value: Any, bounds: Within, key: str) -> None:
    span = f"from {bounds.low:g} to {bounds.high:g}"
    if isinstance(value, tuple):
        if not bounds.low <= len(value) <= bounds.high:
            raise InputError(f"'{key}' has {len(value)} entries; give {span}")
    elif not bounds.low <= value <= bounds.high:
        raise InputError(f"'{key}' is {value!r:.40}; it must be {span}")


def _chosen(value: Any, choices: tuple[Any, ...], key: str) -> Any:
    by_name = {str(choice): choice for choice in choices}
    name = str(value).strip().lower()
    if name not in by_name:
        raise InputError(f"'{key}' cannot be {value!r:.40}; {suggest(name[:40], by_name)}")
    return by_name[name]


def _table(value: Any, shape: Any, key: str) -> Any:
    if not isinstance(value, dict):
        raise InputError(f"'{key}' must be a section; write it as [{key}]")
    hints = get_type_hints(shape, include_extras=True)
    prefix = f"{key}." if key else ""
    given = {}
    for written, item in value.items():
        name = written.strip().lower().replace("-", "_")
        if name not in hints:
            raise InputError(f"unknown key {prefix + written!r:.60}; {_remedy(name[:40], hints)}")
        if name in given:
            raise InputError(f"'{prefix}{name}' is given twice; keep one")
        given[name] = checked_value(item, hints[name], prefix + name)
    for field in fields(shape):
        required = field.default is MISSING and field.default_factory is MISSING
        if required and field.name not in given:
            raise InputError(f"'{prefix}{field.name}' is missing; add it")
    return shape(**given)


def _remedy(name: str, hints: dict[str, Any]) -> str:
    for section, hint in hints.items():
        if is_dataclass(hint) and any(field.name == name for field in fields(hint)):
            return f"it belongs under [{section}]"
    return suggest(name, hints)
