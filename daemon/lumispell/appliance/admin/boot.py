"""At each boot: names the kit, takes up what was edited on the card, and reports on the card."""

import logging
import re
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from typing import Literal

from lumispell.appliance.admin.identity import KitIdentity, kit_identity
from lumispell.appliance.admin.image_paths import ImagePaths
from lumispell.appliance.admin.network_profiles import HOTSPOT_ADDRESS, WifiNetwork, new_identifier
from lumispell.appliance.admin.programs import run_program
from lumispell.appliance.admin.time_setting import set_zone
from lumispell.core.errors import InputError
from lumispell.storage.config import PageSettings, read_config
from lumispell.storage.durable import write_atomically
from lumispell.storage.toml_tables import read_toml

_PUBLIC_KEY = re.compile(r"((?:ssh|ecdsa|sk)-[\w@.-]+) +([A-Za-z0-9+/]{40,}=*)(?: .*)?", re.ASCII)

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class SystemSettings:
    """lumispell-system.toml, on the card's boot partition."""

    version: Literal[1] = 1
    wifi_name: str = ""
    wifi_password: str = ""
    country: str = ""
    time_zone: str = ""
    ssh_keys: tuple[str, ...] = ()
    release_keys: tuple[str, ...] = ()


def prepare_system(paths: ImagePaths) -> None:
    identity = kit_identity(paths)
    socket.sethostname(identity.name)
    settings = take_up_card(paths, identity)
    if re.fullmatch("[A-Za-z]{2}", settings.country):
        with suppress(InputError):
            run_program("iw", "reg", "set", settings.country.upper())
    if paths.ssh_keys.exists() and paths.ssh_keys.read_text():
        run_program("ssh-keygen", "-A", seconds=100)
        run_program("systemctl", "start", "--no-block", "ssh.service")


def take_up_card(paths: ImagePaths, identity: KitIdentity) -> SystemSettings:
    """A mistake in one setting stops no other, and is written where its author will look."""
    mistakes: list[str] = []

    @contextmanager
    def noting() -> Iterator[None]:
        try:
            yield
        except (InputError, OSError) as error:
            mistakes.append(str(error).replace(f"{paths.card_config.parent}/", ""))

    with noting():
        paths.passing_networks.mkdir(parents=True, exist_ok=True)
        WifiNetwork(identity.name, identity.wifi_password).save_as_hotspot(paths.passing_networks)
        _update(paths.root / "etc/hostname", f"{identity.name}\n".encode())
        hosts = paths.root / "etc/hosts"
        others = [line for line in hosts.read_text().splitlines() if "127.0.1.1" not in line]
        _update(hosts, "\n".join([*others, f"127.0.1.1 {identity.name}\n"]).encode())
    with noting():
        _copy_config(paths)
    settings = SystemSettings()
    with noting():
        if paths.card_settings.exists():
            settings = read_toml(paths.card_settings, "settings file", SystemSettings)
    with noting():
        if settings.wifi_name:
            network = WifiNetwork(settings.wifi_name, settings.wifi_password)
            written = f"{network.name}\n{network.password}".encode()
            _once(paths, "wifi", written, lambda: network.save(paths.networks, new_identifier()))
    with noting():
        if zone := settings.time_zone:
            _once(paths, "zone", zone.encode(), lambda: set_zone(paths, zone))
    with noting():
        _update(paths.ssh_keys, _public_keys("ssh_keys", settings.ssh_keys))
    with noting():
        _update(paths.owner_keys, _public_keys("release_keys", settings.release_keys))
    if not re.fullmatch("([A-Za-z]{2})?", settings.country):
        mistakes.append("'country' must be two letters, such as GB")
    try:
        _update(paths.card_status, _status(identity, page_port(paths), mistakes).encode())
    except OSError as error:
        _log.error("cannot write %s: %s", paths.card_status, error.strerror)
    if mistakes:
        # Their own words could quote a password.
        _log.warning("a file on the card has a mistake; see %s", paths.card_status)
    return settings


def page_port(paths: ImagePaths) -> int:
    with suppress(InputError):
        return read_config(paths.config).page.port
    return PageSettings().port


def _copy_config(paths: ImagePaths) -> None:
    """Even one with a mistake: the speller keeps its last good one, and says so on the page."""
    if paths.card_config.exists():
        try:
            read_config(paths.card_config)
        except InputError:
            if not (paths.root / "var/lib/lumispell/last-good-config.toml").exists():
                raise
        content = paths.card_config.read_bytes()
        _once(paths, "config", content, lambda: _update(paths.config, content))
        read_config(paths.card_config)


def _once(paths: ImagePaths, name: str, content: bytes, apply: Callable[[], None]) -> None:
    """Only when the card has changed, so that it does not undo what was since set another way."""
    mark, digest = paths.state / f"{name}.applied", sha256(content).hexdigest().encode()
    if not mark.exists() or mark.read_bytes() != digest:
        apply()
        write_atomically(mark, digest)


def _update(path: Path, content: bytes) -> None:
    """Writes only a change. The file can be read by all, where its folder allows."""
    if not path.exists() or path.read_bytes() != content:
        write_atomically(path, content)
    with suppress(PermissionError):  # the boot partition has no modes
        path.chmod(0o644)


def _public_keys(setting: str, lines: tuple[str, ...]) -> bytes:
    found = [_PUBLIC_KEY.fullmatch(line.strip()) for line in lines]
    if not all(found):
        raise InputError(f"'{setting}' takes public keys; give the one line of each .pub file")
    return "".join(f"{key[1]} {key[2]}\n" for key in found if key).encode()


def _status(identity: KitIdentity, port: int, mistakes: list[str]) -> str:
    lines = [
        "Lumispell writes this file as it starts. Keep it private.",
        "",
        f"Its own Wi-Fi network: {identity.name}",
        f"Wi-Fi password:        {identity.wifi_password}",
        f"The carer's page:      http://{identity.name}.local:{port}",
        f"  or, on that network: http://{HOTSPOT_ADDRESS}:{port}",
        f"Pairing code:          {identity.pairing_code}",
        "",
        *([f"Mistake: {mistake}" for mistake in mistakes] or ["The settings were read."]),
    ]
    return "\r\n".join([*lines, ""])
