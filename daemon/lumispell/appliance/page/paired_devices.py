"""The devices that have been paired. Only a hash of each one's token is kept."""

import hashlib
import secrets
import threading
from dataclasses import asdict, dataclass
from datetime import date
from http import HTTPStatus
from pathlib import Path

from lumispell.appliance.page.http_messages import RefusedError
from lumispell.storage.documents import DocumentFormat, Persisted
from lumispell.storage.textfile import UNREADABLE
from lumispell.storage.toml_tables import build

_MOST_DEVICES = 32
"""More than a ward has, and it bounds the file."""
_LONGEST_NAME = 40
"""Characters, which fit a phone's screen."""


@dataclass(frozen=True)
class PairedDevice:
    """One phone or tablet: the hash of its token, its name, and the date of pairing."""

    digest: str
    name: str
    paired: str


@dataclass(frozen=True)
class _DeviceList:
    devices: tuple[PairedDevice, ...] = ()


FORMAT: DocumentFormat[_DeviceList] = DocumentFormat(
    "paired-devices", 1, asdict, lambda fields: build(_DeviceList, fields)
)


class PairedDevices:
    """The stored list of the devices that may use the page."""

    def __init__(self, folder: Path) -> None:
        self._kept = Persisted(folder / "paired-devices.json", FORMAT, _DeviceList())
        self._lock = threading.Lock()

    @property
    def all(self) -> tuple[PairedDevice, ...]:
        return self._kept.value.devices

    def holder_of(self, token: str) -> PairedDevice | None:
        digest = _digest(token)
        return next((device for device in self.all if device.digest == digest), None)

    def add(self, name: str) -> str:
        """Gives the new device's token. It works even if `save` then fails."""
        token = secrets.token_urlsafe(32)
        # The mark of a lost character would make the whole file count as damaged.
        shown = name[:_LONGEST_NAME].replace(UNREADABLE, "")
        tidy = "".join(filter(str.isprintable, shown)).strip() or "Unnamed device"
        with self._lock:
            if len(self.all) >= _MOST_DEVICES:
                raise RefusedError(
                    HTTPStatus.CONFLICT, "too many devices are paired; remove one in Settings"
                )
            device = PairedDevice(_digest(token), tidy, date.today().isoformat())
            self._kept.set(_DeviceList((*self.all, device)))
        return token

    def remove(self, digest: str) -> None:
        with self._lock:
            self._kept.set(
                _DeviceList(tuple(device for device in self.all if device.digest != digest))
            )

    def save(self) -> str:
        """A warning for the carer, if the disk refuses."""
        with self._lock:
            try:
                self._kept.save()
            except OSError as error:
                return until_a_restart(error)
        return ""


def until_a_restart(error: OSError) -> str:
    """The warning for a change that the disk refused."""
    return f"This lasts only until a restart: {error.strerror}. Check the memory card."


def _digest(token: str) -> str:
    # A token is 256 random bits, so it needs neither salt nor a slow hash.
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
