"""`lumispell`, with a simulated person as its headset and a clock that runs fast.

A whole calibration then takes seconds. Run it with `python -m`.
"""

import sys
import time

from lumispell.appliance import daemon, hardware
from lumispell.cli.main import main
from lumispell.core.clock import VirtualClock
from lumispell.lab.users.registry import simulated_person
from lumispell.storage.config import Config

SPEED = 20


class HurriedClock(VirtualClock):
    def sleep_until(self, moment):
        time.sleep(max(0.0, moment - self.now()) / SPEED)
        super().sleep_until(moment)


if __name__ == "__main__":
    daemon.RealClock = HurriedClock
    hardware.open_headset = lambda _: simulated_person(Config(), seed=1)
    sys.exit(main())
