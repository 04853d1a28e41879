"""Sounds the cannot-call alarm for a service that keeps failing, and so cannot sound it itself.

systemd runs this each time the speller has ended. It reads no settings, which could be the cause.
"""

import os
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from lumispell.activities.alarm import FAULT_SECONDS
from lumispell.devices.sound_cards import sound_cards

_LEAST_FAILURES = 3
_RECENT_SECONDS = 300.0
"""Three starts that hang, of which systemd gives each 90 s, still fit in this."""
_PLAY_SECONDS = 3.0
"""For each sound card. The alarm lasts under a second, and the restart waits for it."""


def keeps_failing(failures: Sequence[float]) -> bool:
    """Given the times of the recent failures. One that a restart mends should wake nobody."""
    return len(failures) >= _LEAST_FAILURES and failures[-1] - failures[0] >= FAULT_SECONDS


def after_failure(runtime: Path, data: Path, now: float) -> None:
    """`runtime` is a folder that outlasts a restart of the service, but not a boot."""
    path, earlier = runtime / "failures", []
    with suppress(OSError, ValueError):
        earlier = [float(word) for word in path.read_text().split()]
    failures = [then for then in earlier if now - then < _RECENT_SECONDS] + [now]
    with suppress(OSError):
        path.write_text(" ".join(map(str, failures)))
    if keeps_failing(failures) and not _is_out_of_use(data):
        _sound_alarm()


def _is_out_of_use(data: Path) -> bool:
    """On purpose, as after a study whose volunteer may be asleep."""
    # These imports bring numpy, which would slow down every restart.
    from lumispell.storage.people import Store

    return Store(data).standing.value.headset_off


def _sound_alarm() -> None:
    """On every sound card, since which of them has the loudspeaker is a setting."""
    from lumispell.devices.speech import alarm_wave_file

    for choice in [{"ALSA_PCM_CARD": card.id} for card in sound_cards()] or [{}]:
        with suppress(OSError, subprocess.TimeoutExpired):
            subprocess.run(
                ("aplay", "-q"),
                input=alarm_wave_file(),
                env=os.environ | choice,
                timeout=_PLAY_SECONDS,
                check=False,
            )


if __name__ == "__main__" and os.environ["SERVICE_RESULT"] != "success":
    after_failure(
        Path(os.environ["RUNTIME_DIRECTORY"]), Path(os.environ["STATE_DIRECTORY"]), time.monotonic()
    )
