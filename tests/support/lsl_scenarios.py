"""What the tests of Lab Streaming Layer do inside their network namespace."""

import fcntl
import json
import socket
import struct
import sys
import time
from pathlib import Path

import numpy as np

from lumispell.core.symbols import END
from lumispell.devices.headsets import open_headset
from lumispell.lab.users.goal import Goal
from lumispell.storage.config import HeadsetSettings
from tests.support.live import Daemon, Viewer
from tests.support.lsl import Amplifier

_SET_FLAGS, _UP = 0x8914, 1


def main(scenario):
    assert [name for _, name in socket.if_nameindex() if name.startswith(("e", "w"))] == []
    with socket.socket() as any_socket:
        fcntl.ioctl(any_socket, _SET_FLAGS, struct.pack("16sH22x", b"lo", _UP))
    print(json.dumps(scenario(Path(sys.argv[1]))))


def spell_a_word(folder):
    import pylsl

    transcript = folder / "data/people/default/transcript.jsonl"
    daemon = Daemon(folder, headset={"board": "lsl"}, lsl={"markers": True})
    with (
        Viewer(daemon, rate=256) as viewer,
        Amplifier(viewer.eeg, HeadsetSettings().channels),
        daemon,
    ):
        inlet = pylsl.StreamInlet(pylsl.resolve_byprop("name", "Lumispell", timeout=30)[0])
        inlet.open_stream(30)
        started = pylsl.local_clock()
        daemon.ask("acknowledge-warning")
        viewer.wish = Goal("hi" + END, confirm="hi")
        status = daemon.wait_for(
            lambda _: transcript.exists() and "hi" in transcript.read_text(), seconds=180
        )
        markers, times = inlet.pull_chunk(0.5)
        return {
            "markers": [text for (text,) in markers],
            "in_time": started < min(times) < max(times) < pylsl.local_clock(),
            "headset": status["devices"]["headset"],
            "transcript": transcript.read_text(),
        }


def meet_faults(folder):
    headset = open_headset(HeadsetSettings("lsl", channels=("Oz", "O1")))
    stretches, found = [], {}

    def until(condition, seconds=30):
        start = time.monotonic()
        while not condition():
            assert time.monotonic() < start + seconds, headset.status()
            stretches.extend(headset.poll(time.monotonic()))
            time.sleep(0.02)
        return time.monotonic() - start

    def amplifier(name):
        def levels(count):
            return np.ones(count) * [[10], [20], [30]]

        return Amplifier(levels, ["O1", "Cz", "Oz"], 500, name, "volts", speed=1.004)

    def received(count):
        goal = headset.status()["received_samples"] + count
        return lambda: headset.status()["received_samples"] > goal

    try:
        with amplifier("mine") as mine:
            with amplifier("neighbour"):
                until(lambda: "mine (mine-id), neighbour" in headset.problem)
            until(received(1500))
            mine.lose = 7
            until(lambda: headset.status()["rate"])
            until(received(250))
            eeg = np.hstack([samples.eeg for samples in stretches])
            found["microvolts"] = np.nanmean(eeg, axis=1).round(3).tolist()
            found["lost"] = int(np.isnan(eeg[0]).sum())
            found["rate"] = headset.status()["rate"]
            mine.silent = True
            found["noticed"] = until(lambda: headset.problem)
            mine.silent = False
            until(lambda: not headset.problem)
        with amplifier("neighbour"):
            until(lambda: "No EEG stream" in headset.problem)
            with amplifier("mine"):
                until(lambda: not headset.problem)
    finally:
        headset.close()
    return found
