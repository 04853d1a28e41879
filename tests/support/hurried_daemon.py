"""`lumispell`, with a simulated person as its headset and a clock that runs fast.

A whole calibration then takes seconds. Run it with `python -m`. In menus the person chooses the
labels that are in the file `wanted`, one a line, beside the config.
"""

import sys
import time
from dataclasses import dataclass
from pathlib import Path

from lumispell.appliance import daemon, hardware
from lumispell.cli.main import main
from lumispell.core.clock import VirtualClock
from lumispell.core.scene import State
from lumispell.lab.users.goal import Goal
from lumispell.lab.users.registry import simulated_person
from lumispell.storage.config import Config

SPEED = 20


class HurriedClock(VirtualClock):
    def sleep_until(self, moment):
        time.sleep(max(0.0, moment - self.now()) / SPEED)
        super().sleep_until(moment)


@dataclass(frozen=True)
class ByLabel(Goal):
    def target(self, scene):
        file = Path(sys.argv[-1]).with_name("wanted")
        wanted = file.read_text().splitlines() if file.exists() else []
        if not wanted or scene.state not in (State.MENU, State.RESTING) or not scene.question:
            return super().target(scene)
        options = scene.question.options
        names = [option.continuations[0] for option in options if option.label in wanted]
        agreed = scene.prompt if any(label in scene.prompt for label in wanted) else None
        return Goal(actions=(*names, "wake", "phrases"), confirm=agreed).target(scene)


def person(_):
    user = simulated_person(Config(), seed=1)
    user.wish = ByLabel()
    return user


if __name__ == "__main__":
    daemon.RealClock = HurriedClock
    hardware.open_headset = person
    sys.exit(main())
