"""Sets the date and the time zone of a computer that may never see a time server."""

import time
import zoneinfo
from contextlib import suppress
from pathlib import Path

from lumispell.appliance.admin.image_paths import ImagePaths
from lumispell.core.errors import InputError

_YEARS_2025_TO_2100 = (1_735_689_600, 4_102_444_800)


def zone_in_use(paths: ImagePaths) -> str:
    with suppress(OSError):
        return str((paths.root / "etc/localtime").readlink()).partition("zoneinfo/")[2]
    return "UTC"


def set_zone(paths: ImagePaths, zone: str) -> None:
    """In any letter case."""
    known = {name.lower(): name for name in zoneinfo.available_timezones() - {"localtime"}}
    name = known.get(zone.strip().lower().replace(" ", "_"))
    if name is None:
        raise InputError(f"there is no time zone {zone!r:.50}; write it as Europe/London")
    link = paths.root / "etc/localtime.new"
    link.unlink(missing_ok=True)
    link.symlink_to(Path("/usr/share/zoneinfo", name))
    link.replace(link.with_suffix(""))


def checked_time(seconds: object) -> float:
    earliest, latest = _YEARS_2025_TO_2100
    if not isinstance(seconds, int | float) or not earliest <= seconds <= latest:
        raise InputError("that time is not from 2025 to 2100; check this device's own clock")
    return seconds


def set_time(paths: ImagePaths, seconds: float) -> None:
    """Leaves the clock alone if a time server has set it, since that knows better."""
    if not (paths.root / "run/systemd/timesync/synchronized").exists():
        time.clock_settime(time.CLOCK_REALTIME, seconds)
        # With no battery, the next boot starts from the date of this file.
        with suppress(OSError):
            (paths.root / "var/lib/systemd/timesync/clock").touch()
    # From this the speller knows that it may go by the clock for its quiet hours.
    paths.time_was_set.touch()
    paths.time_was_set.chmod(0o644)
