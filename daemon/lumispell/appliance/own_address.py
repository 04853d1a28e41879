"""The name or the address by which a phone on the same network finds this computer."""

import json
import re
import socket
import subprocess
from contextlib import suppress

_AVAHI = ("org.freedesktop.Avahi", "/", "org.freedesktop.Avahi.Server", "GetHostNameFqdn")
_SECONDS = 5


def reachable_name() -> str:
    """The name that Avahi really holds. Where there is no Avahi, the address."""
    held = re.fullmatch(r's "([\w.-]+)"\s*', _output("busctl", "--auto-start=no", "call", *_AVAHI))
    return held[1].lower() if held else network_address() or f"{_host_name()}.local"


def is_own_name(name: str) -> bool:
    """When two computers have one name, Avahi calls the later one NAME-2, and so on."""
    return bool(re.fullmatch(rf"{re.escape(_host_name())}((-[0-9]{{1,4}})?\.local)?", name))


def network_address() -> str:
    """The IPv4 address of the best route, or else of any link. Empty with no network."""
    with suppress(ValueError):
        routes = json.loads(_output("ip", "-4", "-json", "route"))
        links = [route["dev"] for route in routes if route.get("dst") == "default"]
        usable = [
            route
            for route in routes
            if "prefsrc" in route and "linkdown" not in route.get("flags", ())
        ]
        usable.sort(key=lambda route: route.get("dev") not in links)
        return str(usable[0]["prefsrc"]) if usable else ""
    return ""


def _host_name() -> str:
    return socket.gethostname().lower().partition(".")[0]


def _output(*words: str) -> str:
    with suppress(OSError, subprocess.TimeoutExpired):
        done = subprocess.run(words, capture_output=True, text=True, timeout=_SECONDS, check=False)
        return done.stdout
    return ""
