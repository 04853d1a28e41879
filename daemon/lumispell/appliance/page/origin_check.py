"""Decides from Host and Origin whether a request comes from the page itself."""

import ipaddress
import re
from email.message import Message
from http import HTTPStatus

from lumispell.appliance.own_address import is_own_name, reachable_name
from lumispell.appliance.page.http_messages import RefusedError
from lumispell.core.errors import InputError
from lumispell.storage.config import PageSettings

Address = ipaddress.IPv4Address | ipaddress.IPv6Address

_HOST = re.compile(r"(?:\[([0-9a-f:.]{2,45})\]|([a-z0-9_.-]{1,253}))(?::[0-9]{1,5})?")


class OriginCheck:
    """Knows the page's own names, and refuses a request that uses another or comes from afar."""

    def __init__(self, settings: PageSettings) -> None:
        listen = settings.listen.strip().lower()
        address = _address("127.0.0.1" if listen == "localhost" else listen.strip("[]"))
        if address is None:
            raise InputError(
                f"'page.listen' is {settings.listen!r:.50}; give an address of this computer, "
                'such as "127.0.0.1", or "0.0.0.0" for all of them'
            )
        self.address = address
        given = [_name_in(name.strip().lower()) for name in settings.hostnames]
        if not all(given):
            raise InputError("'page.hostnames' takes bare names; write one as \"speller.home\"")
        self._names = given
        # A further name on loopback means a proxy in front, and so visitors from elsewhere.
        self.needs_pairing = bool(given) or not address.is_loopback

    def url(self, port: int) -> str:
        if self.address.is_unspecified:
            return (
                f"http://{_bracketed(self._names[0] if self._names else reachable_name())}:{port}"
            )
        return f"http://{_bracketed(str(self.address))}:{port}"

    def admit(self, method: str, path: str, headers: Message, reached_at: str) -> str:
        """The origin that the browser used. `reached_at` is our address on this connection.

        The check on Host stops another site from pointing a name of its own at this computer.
        """
        hosts = headers.get_all("Host", [])
        host = str(hosts[0]).strip().lower() if len(hosts) == 1 else ""
        if not self._is_ours(_name_in(host), reached_at):
            raise RefusedError(
                HTTPStatus.FORBIDDEN,
                "the page is not known by that name; use its address, or add the name to "
                "'page.hostnames'",
            )
        origin = headers.get("Origin")
        ours = (f"http://{host}", f"https://{host}")
        foreign = origin not in ours if origin or method == "POST" else False
        # A link from elsewhere may open the page, but may not fetch what is behind it.
        if path != "/" and headers.get("Sec-Fetch-Site") in ("cross-site", "same-site"):
            foreign = True
        if foreign:
            raise RefusedError(HTTPStatus.FORBIDDEN, "requests from other sites are refused")
        return origin or ours[0]

    def _is_ours(self, name: str, reached_at: str) -> bool:
        if name == "localhost" or name in self._names:
            return True
        if not self.address.is_loopback and is_own_name(name):
            return True
        address = _address(name)
        return address is not None and (address.is_loopback or address == _address(reached_at))


def _name_in(host: str) -> str:
    found = _HOST.fullmatch(host)
    return (found[1] or found[2]).rstrip(".") if found else ""


def _bracketed(name: str) -> str:
    return f"[{name}]" if ":" in name else name


def _address(text: str) -> Address | None:
    try:
        address = ipaddress.ip_address(text.partition("%")[0])
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address
