"""Kills a busy speller at seeded moments, and checks that nothing it said was lost.

The victim has the real session, store and keeper on the virtual clock, so that it saves many times
a second. After each kill the real `lumispell run` must start on what is left.
"""

import random
import subprocess
import sys
import time
from itertools import cycle
from pathlib import Path

from lumispell.appliance.autosaver import Autosaver
from lumispell.appliance.control.client import whole_transcript
from lumispell.core.events import Say
from lumispell.devices.device import Device
from lumispell.storage.people import Store
from tests.support.data import ROOT
from tests.support.live import Daemon
from tests.support.patient import Patient


def kill_repeatedly(folder, kills, seed=0):
    """Gives how many messages were spoken, and how many of them were lost."""
    moments, daemon = random.Random(seed), Daemon(folder)
    spoken = lost = stored = 0
    for _ in range(kills):
        words = [sys.executable, "-m", __name__, folder / "data"]
        with subprocess.Popen(words, cwd=ROOT, stdout=subprocess.PIPE, text=True) as victim:
            first = victim.stdout.readline()
            time.sleep(moments.uniform(0, 0.3))
            victim.kill()
            heard = [line.strip() for line in (first, *victim.stdout)]
        assert first, "it did not start"
        with daemon.start():
            added = [entry["text"] for entry in whole_transcript(daemon.socket)][stored:]
            assert daemon.ask("status")["calibrated"]
            daemon.process.kill()
        spoken, stored = spoken + len(heard), stored + len(added)
        lost += sum(added[place : place + 1] != [text] for place, text in enumerate(heard))
    assert not list(folder.rglob("*.damaged-*"))
    return spoken, lost


class _Mouth(Device):
    def present(self, tick, scene, events):
        for event in events:
            if isinstance(event, Say):
                print(event.text, flush=True)


if __name__ == "__main__":
    store = Store(Path(sys.argv[1]))
    patient = Patient(store=store)
    patient.loop.devices += [Autosaver(store), _Mouth()]
    for message in cycle(("yes", "thank you", "no")):
        patient.say(message)
