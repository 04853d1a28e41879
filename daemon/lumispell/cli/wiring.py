"""`lumispell wiring`: tries each light and button of a newly built LED box."""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import closing

from lumispell.cli.output import Outcome
from lumispell.core.clock import RealClock
from lumispell.storage.config import LedSettings

_PATIENCE_SECONDS = 30
"""Time enough for someone at the bench to do what is asked. A judgement."""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--port", default="auto", help="the board's serial port (default: the only Arduino on USB)"
    )


def run(arguments: Namespace) -> Outcome:
    from lumispell.devices.leds import LedBox
    from lumispell.devices.leds.firmware_upload import find_board
    from lumispell.devices.leds.wiring import WiringCheck

    port = find_board(arguments.port)
    with closing(LedBox(LedSettings(True, port))) as box:
        wiring = WiringCheck(box, RealClock(), _PATIENCE_SECONDS, _tell)
        checks = wiring.run()
    faults = [f"FAILED {check.name}: {check.remedy}" for check in checks if check.remedy]
    lines = faults or ["The buttons work. So does the rest, if you saw and heard what was said."]
    if wiring.sensed:
        lines.append(f"The light sensor saw light {', '.join(map(str, wiring.sensed))}.")
    passed = {check.name: not check.remedy for check in checks}
    return Outcome(
        "\n".join(lines), {"port": port, "checks": passed, "sensed": wiring.sensed}, bool(faults)
    )


def _tell(step: str) -> None:
    print(step, file=sys.stderr, flush=True)
