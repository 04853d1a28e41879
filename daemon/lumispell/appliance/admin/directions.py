"""Has the speller show or say how to reach its page."""

from contextlib import suppress
from dataclasses import dataclass

from lumispell.appliance.admin.boot import page_port
from lumispell.appliance.admin.identity import KitIdentity
from lumispell.appliance.admin.image_paths import ImagePaths
from lumispell.appliance.admin.network_profiles import HOTSPOT_ADDRESS
from lumispell.appliance.admin.wifi import WifiMode, WifiState
from lumispell.appliance.control.client import request
from lumispell.appliance.own_address import network_address
from lumispell.core.errors import InputError
from lumispell.language.folders import Texts
from lumispell.storage.config import StorageSettings, read_config
from lumispell.storage.paths import SERVICE_SOCKET, control_socket

_REPEAT_SECONDS = 60.0
"""Long enough for the password to be spoken, and for a pause after it."""
_NEW_KIT_SECONDS = 1800.0
"""A kit with no phone paired falls silent after this, since somebody may lie beside it."""
_AFTER_BOOT_SECONDS = 600.0
"""Later, a network that fails is not announced: it could be night, and the person asleep."""


@dataclass(frozen=True)
class DirectionTexts(Texts):
    """What a carer is told, by the screen or the voice."""

    SECTION = "directions"

    join: str = "To set me up, join the Wi-Fi network {name}. Password, digits only: {password}"
    browse: str = "In a browser, open {address}"


class Directions:
    """Gives the next step: first the network to join, and then the address to open."""

    def __init__(self, paths: ImagePaths, identity: KitIdentity) -> None:
        self._paths, self._identity = paths, identity
        self._given = ""
        self._given_at = 0.0

    def give(self, wifi: WifiState, since_boot: float) -> None:
        is_new = not self._paths.paired_devices.exists()
        on_own = wifi.mode is WifiMode.HOTSPOT
        step = "join" if on_own and not wifi.has_visitor else "open"
        if since_boot > (_NEW_KIT_SECONDS if is_new else _AFTER_BOOT_SECONDS):
            return
        # Only the password is repeated. The address would replace a pairing code that is on show.
        again = step == "join" and is_new and since_boot >= self._given_at + _REPEAT_SECONDS
        if step == self._given and not again:
            return
        if step == "open" and not (is_new or self._given == "join"):
            return
        address = HOTSPOT_ADDRESS if on_own else network_address()
        if address:
            self._show(step, address)
            self._given, self._given_at = step, since_boot

    def _show(self, step: str, address: str) -> None:
        import segno
        from segno.helpers import make_wifi_data

        storage = StorageSettings(socket=str(SERVICE_SOCKET))
        with suppress(InputError):
            storage = read_config(self._paths.config).storage
        speller, identity = control_socket(storage), self._identity
        texts = DirectionTexts.of(request(speller, "status")["language"])
        if step == "join":
            # Spaced out, so that they are spoken digit by digit.
            digits = identity.wifi_password
            password = ", ".join(" ".join(digits[at : at + 4]) for at in range(0, len(digits), 4))
            text = texts.join.format(name=identity.name, password=password)
            code = make_wifi_data(identity.name, digits, "WPA")
        else:
            port = page_port(self._paths)
            text = texts.browse.format(address=f"{address}:{port}")
            # By its name, the phone stays paired when the kit moves to another network.
            code = f"http://{identity.name}.local:{port}"
        square = [list(row) for row in segno.make_qr(code).matrix]
        # The speller speaks a notice only when it is new.
        request(speller, "pairing")
        request(speller, "pairing", {"text": text, "code": square})
