"""Makes values fit for strict JSON."""

import math
from collections.abc import Mapping

_PLAIN = frozenset({str, int, bool, type(None)})


def json_value(value: object) -> object:
    """Arrays become lists, and NaN and infinity, which JSON lacks, become None."""
    # The page asks for the status several times a second, and most of it is of these types.
    if type(value) in _PLAIN:
        return value
    if hasattr(value, "tolist"):
        value = value.tolist()
    if type(value) is dict or isinstance(value, Mapping):
        return {key: json_value(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [json_value(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
