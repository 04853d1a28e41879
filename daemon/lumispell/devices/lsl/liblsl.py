"""Loads pylsl, which the extra `lsl` installs, and only when a setting asks for it."""

import os
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from lumispell.core.errors import InputError

HEADSET_SETTING = "'headset.board' = 'lsl'"
MARKERS_SETTING = "'lsl.markers'"


def load_pylsl(setting: str) -> Any:
    """`setting` is the one that needs it, for the refusal."""
    _borrow_library()
    try:
        return import_module("pylsl")
    except (ImportError, RuntimeError, OSError) as error:
        raise InputError(
            f"{setting} needs Lab Streaming Layer, which does not load; "
            "run: pip install 'lumispell[lsl]'"
        ) from error


def _borrow_library() -> None:
    """pylsl has no liblsl for ARM. MNE-LSL has, but importing it would cost 90 MB."""
    if "PYLSL_LIB" not in os.environ and not _library_in("pylsl"):
        for library in _library_in("mne_lsl")[:1]:
            os.environ["PYLSL_LIB"] = str(library)


def _library_in(package: str) -> list[Path]:
    try:
        found = find_spec(package)
    except ValueError:
        return []
    return sorted(Path(found.origin).parent.rglob("liblsl*")) if found and found.origin else []
