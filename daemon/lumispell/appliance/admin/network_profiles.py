"""NetworkManager's profiles, written as files so that no name or password is on a command line."""

import re
import uuid
from dataclasses import dataclass, field
from pathlib import Path

from lumispell.core.errors import InputError
from lumispell.storage.durable import write_atomically

HOTSPOT_ADDRESS = "10.42.0.1"
HOTSPOT_UUID = "4c554d49-5350-454c-4c00-000000000001"

_LONGEST_NAME_BYTES = 32


@dataclass(frozen=True)
class WifiNetwork:
    """A network's name and its password, which is empty if the network is open."""

    name: str
    password: str = field(default="", repr=False)

    def __post_init__(self) -> None:
        if not 1 <= _size(self.name) <= _LONGEST_NAME_BYTES:
            raise InputError("a Wi-Fi network's name has 1 to 32 bytes; check it")
        is_key = re.fullmatch(r"[0-9A-Fa-f]{64}", self.password)
        is_phrase = 8 <= _size(self.password) <= 63 and self.password.isprintable()
        if self.password and not (is_key or is_phrase):
            raise InputError("a Wi-Fi password has 8 to 63 characters; check it")

    def save(self, folder: Path, identifier: str) -> None:
        """As the one profile of this name in `folder`, which NetworkManager joins by itself."""
        write_atomically(self.path_in(folder), self._profile(identifier, hotspot=False))

    def save_as_hotspot(self, folder: Path) -> None:
        path = folder / "lumispell-hotspot.nmconnection"
        write_atomically(path, self._profile(HOTSPOT_UUID, hotspot=True))

    def path_in(self, folder: Path) -> Path:
        return folder / f"lumispell-{self.name.encode().hex()}.nmconnection"

    def _profile(self, identifier: str, hotspot: bool) -> bytes:
        """See nm-settings-keyfile(5). The name is a list of bytes, which nothing can misread."""
        name = "".join(f"{byte};" for byte in self.name.encode())
        connection = [f"id=lumispell-{identifier[-8:]}", f"uuid={identifier}", "type=wifi"]
        wifi, security = [f"ssid={name}"], ["key-mgmt=wpa-psk", f"psk={_escaped(self.password)}"]
        if hotspot:
            connection += ["autoconnect=false"]
            wifi += ["mode=ap", "band=bg", "channel=6"]
            # WPA2 alone. A Pi's radio cannot offer protected management frames (1 is off).
            security += ["proto=rsn;", "pairwise=ccmp;", "group=ccmp;", "pmf=1"]
            ipv4, ipv6 = ["method=shared", f"address1={HOTSPOT_ADDRESS}/24"], ["method=disabled"]
        else:
            # Asking for it by name finds a hidden network too.
            wifi += ["mode=infrastructure", "hidden=true"]
            ipv4, ipv6 = ["method=auto", "may-fail=false"], ["method=auto"]
        sections = {"connection": connection, "wifi": wifi, "ipv4": ipv4, "ipv6": ipv6}
        if self.password:
            sections["wifi-security"] = security
        lines = [line for title, keys in sections.items() for line in (f"[{title}]", *keys, "")]
        return "\n".join(lines).encode()


def new_identifier() -> str:
    return str(uuid.uuid4())


def _size(text: str) -> int:
    """In UTF-8, or 0 if it cannot be written so."""
    try:
        return len(text.encode())
    except UnicodeEncodeError:
        return 0


def _escaped(text: str) -> str:
    return text.replace("\\", "\\\\").replace(" ", "\\s")
