"""The daemon on the virtual clock for a day, with a simulated person in the headset's place."""

import itertools
import json
import os
import socket
import sys
from dataclasses import replace
from multiprocessing import Pipe, Process
from pathlib import Path

from lumispell.appliance import daemon, hardware
from lumispell.core.clock import VirtualClock
from lumispell.core.events import Confirmed
from lumispell.core.symbols import END
from lumispell.core.tick import Command
from lumispell.devices.device import Device
from lumispell.lab.users.goal import Goal
from lumispell.language.alphabet import alphabet_for
from lumispell.storage.config import Config
from tests.support.data import DATA
from tests.support.live import write_config
from tests.support.processes import megabytes, open_files

HOUR = 3600
READINGS_AN_HOUR = 6
TURN_SECONDS = 0.25
WRITING_SECONDS = 2400
"""Of each hour. For the rest they look away, and it goes to rest."""
NIGHT = range(12, 20)
"""The hours in which the headset is off the head and charging."""


class DistantPerson:
    """In a process of their own, so that making up EEG does not count in the daemon's memory."""

    def __init__(self):
        self.wish, self._shown = Goal(), None
        self._line, theirs = Pipe()
        Process(target=_live, args=(theirs,), daemon=True).start()

    def poll(self, now):
        self._line.send((self.wish, self._shown, now))
        self._shown = None
        return self._line.recv()

    def present(self, tick, scene, events):
        self._shown = replace(tick, samples=None), scene, events


def _live(line):
    from lumispell.lab.users.registry import simulated_person

    person = simulated_person(Config(), seed=1)
    while True:
        person.wish, shown, now = line.recv()
        if shown:
            person.present(*shown)
        line.send(person.poll(now))


class Day(Device):
    def __init__(self, person, control, hours):
        lines = (DATA / "text/en/aac-dev.txt").read_text().splitlines()
        self._texts = itertools.cycle(filter(None, map(alphabet_for("en").normalise, lines)))
        self._text = next(self._texts)
        self._person, self._control, self._hours = person, control, hours
        self._client = None
        self._ask_at = 0.0
        self.messages = 0
        self.sizes, self.files = [], []
        """Every ten minutes from the first turn: megabytes in all and of heap, and open files."""

    def poll(self, now):
        if now >= self._ask_at:
            self._ask_at = now + 10
            self._ask_for_the_status()
        if now >= len(self.sizes) * HOUR / READINGS_AN_HOUR:
            self.sizes.append([megabytes(os.getpid(), kind) for kind in ("VmRSS", "RssAnon")])
            self.files.append(open_files(os.getpid()))
            print(f"{now / HOUR:.1f} h, {self.sizes[-1][0]:.1f} MB", end="\r", file=sys.stderr)
            return [Command("acknowledge-warning" if now < self._hours * HOUR else "quit")]
        return ()

    def present(self, tick, scene, events):
        if any(isinstance(event, Confirmed) for event in events):
            self.messages, self._text = self.messages + 1, next(self._texts)
        wish = Goal(self._text + END, confirm=self._text)
        self._person.wish = wish if tick.now % HOUR < WRITING_SECONDS else Goal()

    def _ask_for_the_status(self):
        if self._client:
            with self._client:
                assert b'"state"' in self._client.recv(1 << 16)
        self._client = socket.socket(socket.AF_UNIX)
        self._client.connect(str(self._control))
        self._client.sendall(b'{"command": "status"}\n')


class Headset(Device):
    def __init__(self, person):
        self._person = person
        self._night = 0.0

    def poll(self, now):
        self.problem = "It is charging." if int(now // HOUR) % 24 in NIGHT else ""
        if self.problem:
            self._night += TURN_SECONDS
            return ()
        # The person makes EEG for all the time that passes, so the night is kept from them.
        reports = self._person.poll(now - self._night)
        return [replace(samples, start=samples.start + self._night) for samples in reports]

    def present(self, tick, scene, events):
        self._person.present(replace(tick, now=tick.now - self._night), scene, events)


class SlowClock(VirtualClock):
    """Four turns a second carry the same samples as sixteen, at less cost."""

    def sleep_until(self, moment):
        super().sleep_until(self.now() + TURN_SECONDS)


def live_a_day(folder, hours):
    """`folder` holds the person's calibration."""
    person = DistantPerson()
    day = Day(person, folder / "control.sock", hours)
    daemon.RealClock, hardware.open_headset = SlowClock, lambda _: Headset(person)
    daemon.serve(write_config(folder), onlookers=[day])
    return day.messages, day.sizes, day.files, "scipy" in sys.modules


if __name__ == "__main__":
    print(json.dumps(live_a_day(Path(sys.argv[1]), int(sys.argv[2]))))
