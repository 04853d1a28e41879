"""The name and the secrets that each kit makes for itself at its first boot."""

import secrets
from dataclasses import asdict, dataclass

from lumispell.appliance.admin.image_paths import ImagePaths
from lumispell.storage.documents import DocumentFormat, Persisted

SECRET_DIGITS = 16
"""Digits can be spoken in any language. These are 53 bits, too many to guess even offline."""
_NAME_DIGITS = 6


@dataclass(frozen=True)
class KitIdentity:
    """What tells this kit from others, and lets its owner in."""

    name: str
    """Of the computer, and of its own Wi-Fi network."""
    wifi_password: str
    pairing_code: str
    """It pairs a phone at any time. It is written on the card, and never shown or said."""


_IDENTITY = DocumentFormat("identity", 1, asdict, lambda fields: KitIdentity(**fields))


def kit_identity(paths: ImagePaths) -> KitIdentity:
    """The stored one, or else a new one, which is stored."""
    fresh = KitIdentity(
        f"lumispell-{_digits(_NAME_DIGITS)}", _digits(SECRET_DIGITS), _digits(SECRET_DIGITS)
    )
    kept = Persisted(paths.state / "identity.json", _IDENTITY, fresh)
    kept.unsaved = kept.value is fresh
    kept.save()
    return kept.value


def _digits(count: int) -> str:
    return f"{secrets.randbelow(10**count):0{count}}"
