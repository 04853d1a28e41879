"""Describes a module's public names and their arguments, to be compared between releases."""

import inspect


def arguments_of(function):
    """Their names in order, with `=` after each that may be left out."""
    return [
        name + "=" * (item.default is not item.empty or "VAR" in item.kind.name)
        for name, item in inspect.signature(function).parameters.items()
    ]


def is_compatible(released, current):
    """Whether every call that the released arguments allowed still works."""
    kept, added = current[: len(released)], current[len(released) :]
    return (
        len(kept) == len(released)
        and all(new in (old, f"{old}=") for old, new in zip(released, kept, strict=True))
        and all(name.endswith("=") for name in added)
    )
