"""Whether the time of day can be believed, and whether it lies in the quiet hours.

A Pi has no battery for its clock, so after a power cut it goes on from when it was last running.
"""

import time
from pathlib import Path

_BOOTED_BY_SYSTEMD = "run/systemd/system"
_SET_SINCE_BOOT = ("run/systemd/timesync/synchronized", "run/lumispell-system/time-set")
_HARDWARE_CLOCK = "sys/class/rtc/rtc0/since_epoch"
_AGREES_SECONDS = 300
"""A hardware clock with a battery drifts by less, and one without is out by years."""


def clock_is_trusted(root: Path = Path("/")) -> bool:
    """True once the network, a carer or a battery-backed clock has set the time."""
    if not (root / _BOOTED_BY_SYSTEMD).exists():
        # A container has its host's clock.
        return True
    try:
        if any((root / mark).exists() for mark in _SET_SINCE_BOOT):
            return True
        return abs(int((root / _HARDWARE_CLOCK).read_text()) - time.time()) < _AGREES_SECONDS
    except (OSError, ValueError):
        return False


def is_within(span: tuple[int, int], moment: time.struct_time) -> bool:
    """`span` is a start and an end in minutes after midnight, and may cross it."""
    start, end = span
    day = 24 * 60
    return (moment.tm_hour * 60 + moment.tm_min - start) % day < (end - start) % day
