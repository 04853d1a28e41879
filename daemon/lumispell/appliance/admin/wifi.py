"""Keeps the kit within reach: on a network that it knows, or else on its own."""

import logging
import re
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum

from lumispell.appliance.admin.image_paths import ImagePaths
from lumispell.appliance.admin.network_profiles import HOTSPOT_UUID, WifiNetwork, new_identifier
from lumispell.appliance.admin.programs import run_program
from lumispell.core.errors import InputError

PATIENCE_SECONDS = 90.0
"""How long a known network is looked for. A router takes about a minute to restart."""
HOTSPOT_SECONDS = 240.0
"""How long the kit's own network waits for a phone, before known ones are looked for again."""
_JOIN_SECONDS = 45
_WIFI = "802-11-wireless"

_log = logging.getLogger(__name__)


class WifiMode(StrEnum):
    """What the radio is doing."""

    ABSENT = "absent"
    SEARCHING = "searching"
    JOINED = "joined"
    HOTSPOT = "hotspot"


@dataclass(frozen=True)
class WifiState:
    """The radio as NetworkManager last described it."""

    mode: WifiMode
    profile: str = ""
    """The UUID of the profile in use."""
    knows_others: bool = False
    has_visitor: bool = False
    """A phone is on the kit's own network."""


def wants_hotspot(state: WifiState, seconds: float) -> bool:
    """Whether the kit's own network should be up, once `state` has lasted for `seconds`."""
    if state.mode is WifiMode.HOTSPOT:
        return state.has_visitor or not state.knows_others or seconds < HOTSPOT_SECONDS
    if state.mode is WifiMode.SEARCHING:
        return not state.knows_others or seconds >= PATIENCE_SECONDS
    return False


class Wifi:
    """The radio, through NetworkManager's `nmcli`."""

    def __init__(self, paths: ImagePaths) -> None:
        self.state = WifiState(WifiMode.SEARCHING)
        self.nearby: list[str] = []
        """The names last seen, strongest first. The radio cannot look while it is a hotspot."""
        self.network = ""
        """The name of the one that has been joined."""
        self._paths = paths
        self._since = time.monotonic()
        self._lock = threading.Lock()

    def supervise(self) -> None:
        """Call it every few seconds. It waits while a network is being joined."""
        with self._lock:
            self._look()
            wanted = wants_hotspot(self.state, time.monotonic() - self._since)
            if wanted and self.state.mode is not WifiMode.HOTSPOT:
                run_program("nmcli", "radio", "wifi", "on")
                self._list_networks(rescan="auto")
                _activate(HOTSPOT_UUID)
                _log.info("the kit's own Wi-Fi network is up")
                self._look()
            elif not wanted and self.state.mode is WifiMode.HOTSPOT:
                run_program("nmcli", "connection", "down", "uuid", HOTSPOT_UUID)
                self._look()

    def join(self, network: WifiNetwork) -> None:
        """The profile reaches the card only once it has worked, so a power cut goes back too."""
        with self._lock:
            self._look()
            if self.state.mode is WifiMode.ABSENT:
                raise InputError("this computer has no Wi-Fi; use a network cable")
            before, trial = self.state.profile, new_identifier()
            network.save(self._paths.passing_networks, trial)
            try:
                run_program("nmcli", "connection", "reload")
                _activate(trial)
                network.save(self._paths.networks, trial)
            except InputError as error:
                raise InputError(
                    "the network could not be joined, so the kit has gone back; check the name "
                    "and the password. A Pi Zero 2 W or Pi 3 B needs a 2.4 GHz network"
                ) from error
            else:
                before = ""
            finally:
                network.path_in(self._paths.passing_networks).unlink()
                with suppress(InputError):
                    run_program("nmcli", "connection", "reload")
                    if before:
                        _activate(before)
                    self._look()

    def _look(self) -> None:
        state = _read_state()
        if state != self.state:
            if state.mode is WifiMode.JOINED:
                self._list_networks(rescan="no")
            self.state, self._since = state, time.monotonic()

    def _list_networks(self, rescan: str) -> None:
        with suppress(InputError, ValueError):
            found = _listed("ACTIVE,SSID-HEX", "device", "wifi", "list", "--rescan", rescan)
            names = [(row[0], bytes.fromhex(row[1]).decode(errors="replace")) for row in found]
            self.nearby = list(dict.fromkeys(name for _, name in names if name))
            self.network = next((name for active, name in names if active == "yes"), "")


def _read_state() -> WifiState:
    devices = _listed("TYPE,DEVICE,STATE,CON-UUID", "device")
    radios = [row[1:] for row in devices if row[0] == "wifi"]
    if not radios:
        return WifiState(WifiMode.ABSENT)
    profiles = _listed("TYPE,UUID", "connection")
    knows = any(kind == _WIFI and profile != HOTSPOT_UUID for kind, profile in profiles)
    for device, state, profile in radios:
        if state == "connected" and profile == HOTSPOT_UUID:
            visitors = run_program("iw", "dev", device, "station", "dump")
            return WifiState(WifiMode.HOTSPOT, profile, knows, "authorized:\tyes" in visitors)
        if state == "connected":
            return WifiState(WifiMode.JOINED, profile, knows)
    return WifiState(WifiMode.SEARCHING, "", knows)


def _activate(profile: str) -> None:
    words = ("--wait", str(_JOIN_SECONDS), "connection", "up", "uuid", profile)
    run_program("nmcli", *words, seconds=_JOIN_SECONDS + 15)


def _listed(fields: str, *words: str) -> list[list[str]]:
    lines = run_program("env", "LC_ALL=C", "nmcli", "--terse", "--fields", fields, *words)
    return [re.split(r"(?<!\\):", line) for line in lines.splitlines()]
