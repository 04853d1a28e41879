"""Settings that were chosen while the speller ran, and that go before the config's."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from lumispell.storage.documents import DocumentFormat


@dataclass(frozen=True)
class StoredSettings:
    """Values by their dotted keys, in the form that JSON gives them."""

    values: Mapping[str, object] = field(default_factory=dict)
    replaced: Mapping[str, object] = field(default_factory=dict)
    """For a kit, what the config said when each was chosen. Editing the config there undoes it."""


def _from_fields(fields: dict[str, Any]) -> StoredSettings:
    tables = fields["values"], fields.get("replaced", {})
    if not all(isinstance(table, dict) for table in tables):
        raise ValueError("the settings are not a table")
    return StoredSettings(*tables)


SETTINGS_FORMAT = DocumentFormat("settings", 1, vars, _from_fields)
