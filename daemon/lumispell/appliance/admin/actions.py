"""The few fixed things that the page may ask of root."""

import secrets
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass

from lumispell import __version__
from lumispell.appliance.admin import time_setting
from lumispell.appliance.admin.identity import KitIdentity
from lumispell.appliance.admin.image_paths import ImagePaths
from lumispell.appliance.admin.network_profiles import WifiNetwork
from lumispell.appliance.admin.programs import run_program
from lumispell.appliance.admin.releases import Releases
from lumispell.appliance.admin.wifi import Wifi
from lumispell.core.errors import InputError
from lumispell.core.tick import Command
from lumispell.storage.config import read_config

Fields = Mapping[str, object]

_REPLY_SECONDS = 1.0
"""For the page's reply to reach the phone, before a job takes the network or the power away."""
_FLASH_SECONDS = 400


@dataclass(frozen=True)
class Job:
    """The last action that took too long to wait for."""

    name: str = ""
    state: str = ""
    """`running`, `done` or `failed`."""
    detail: str = ""


class AdminActions:
    """Trusts nothing in a request, since the page faces the network. One job runs at a time."""

    def __init__(self, paths: ImagePaths, identity: KitIdentity, wifi: Wifi) -> None:
        self._paths, self._identity, self._wifi = paths, identity, wifi
        self._releases = Releases(paths)
        self._job = Job()
        self._changes: dict[str, Callable[[Fields], None]] = {
            "join": self._join,
            "time": self._set_time,
            "shut-down": lambda _: self._start("shut-down", _shut_down),
            "flash": lambda _: self._start("flash", self._flash),
            "upload": self._upload,
            "upgrade": lambda _: self._start("upgrade", self._releases.install),
        }

    def carry_out(self, command: Command) -> Fields:
        fields = command.value if isinstance(command.value, dict) else {}
        if command.name == "status":
            return self._status()
        if command.name == "check-code":
            typed = _text(fields, "code").encode(errors="replace")
            return {"right": secrets.compare_digest(typed, self._identity.pairing_code.encode())}
        if command.name not in self._changes:
            raise InputError(f"the system takes only: status, {', '.join(self._changes)}")
        if self._current_job().state == "running":
            raise InputError("the kit is busy with the last request; wait for it to finish")
        self._changes[command.name](fields)
        return {}

    def _status(self) -> Fields:
        return {
            "name": self._identity.name,
            "version": __version__,
            "wifi": self._wifi.state.mode,
            "network": self._wifi.network,
            "nearby": self._wifi.nearby,
            "own_password": self._identity.wifi_password,
            "time": time.time(),
            "utc_offset": time.localtime().tm_gmtoff,
            "zone": time_setting.zone_in_use(self._paths),
            "takes_releases": bool(self._releases.trusted_keys()),
            "job": asdict(self._current_job()),
        }

    def _current_job(self) -> Job:
        """An upgrade goes on in another unit, and outlives this process."""
        if self._releases.installing():
            return Job("upgrade", "running")
        if self._job in (Job(), Job("upgrade", "done")) and (outcome := self._releases.outcome()):
            return Job("upgrade", "done" if outcome[0] else "failed", outcome[1])
        return self._job

    def _start(self, name: str, work: Callable[[], None]) -> None:
        def run() -> None:
            ending = Job(name, "failed", "it failed unexpectedly; try again")
            try:
                time.sleep(_REPLY_SECONDS)
                work()
                ending = Job(name, "done")
            except (InputError, OSError) as error:
                ending = Job(name, "failed", str(error).removeprefix("lumispell: "))
            finally:
                self._job = ending

        self._job = Job(name, "running")
        threading.Thread(target=run, daemon=True).start()

    def _join(self, fields: Fields) -> None:
        network = WifiNetwork(_text(fields, "name"), _text(fields, "password"))
        self._start("join", lambda: self._wifi.join(network))

    def _set_time(self, fields: Fields) -> None:
        seconds = time_setting.checked_time(fields.get("time"))
        time_setting.set_zone(self._paths, _text(fields, "zone"))
        time.tzset()
        time_setting.set_time(self._paths, seconds)
        # The quiet hours follow the zone.
        run_program("systemctl", "--no-block", "try-reload-or-restart", "lumispell.service")

    def _upload(self, fields: Fields) -> None:
        self._releases.receive(fields.get("size"), fields.get("offset"), fields.get("data"))

    def _flash(self) -> None:
        """systemd stops the speller for it, and starts it again however it ends."""
        speller = "lumispell.service"
        settings = [f"{key}={speller}" for key in ("Conflicts", "After", "OnSuccess", "OnFailure")]
        settings += ["User=lumispell", "PrivateTmp=yes", f"RuntimeMaxSec={_FLASH_SECONDS}"]
        run_program(
            *("systemd-run", "--quiet", "--wait", "--pipe", "--collect", "--unit=lumispell-flash"),
            *(f"--property={setting}" for setting in settings),
            *("/opt/lumispell/current/bin/lumispell", "flash"),
            f"--port={read_config(self._paths.config).leds.port}",
            seconds=_FLASH_SECONDS + 30,
        )


def _shut_down() -> None:
    run_program("systemctl", "--no-block", "poweroff")


def _text(fields: Fields, key: str) -> str:
    value = fields.get(key, "")
    if not isinstance(value, str):
        raise InputError(f"'{key}' must be text")
    return value
