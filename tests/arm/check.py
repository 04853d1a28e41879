"""What `tests/arm/run` tries on aarch64, with the installed package. Any failure is an error."""

import json
import platform
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from lumispell.devices.headsets import open_headset
from lumispell.devices.headsets.brainflow_loader import BUILD_INSTRUCTIONS, brainflow_fault
from lumispell.storage.config import HeadsetSettings
from tests.support.emulated_cyton import EmulatedCyton

TEXT = "hello"


def lumispell(*words):
    words = [sys.executable, "-m", "lumispell", *words, "--json"]
    return json.loads(subprocess.run(words, stdout=subprocess.PIPE, check=False).stdout)


def read_a_cyton(folder, board, inputs):
    levels = np.linspace(-180_000, 180_000, inputs)[:, None]
    channels = tuple(f"E{number}" for number in range(inputs))
    link = folder / board
    headset = open_headset(HeadsetSettings(board=board, port=str(link), channels=channels))
    heard, deadline = [], time.monotonic() + 120
    with EmulatedCyton(lambda count: levels + np.zeros(count), link, daisy=inputs == 16):
        while headset.status()["received_samples"] < 500 and time.monotonic() < deadline:
            heard += headset.poll(time.monotonic())
            time.sleep(0.1)
        headset.close()
        headset.wait_until_released()
    status = headset.status()
    assert status["driver"] == "direct" and status["received_samples"] >= 500, status
    error = np.nanmax(np.abs(np.hstack([samples.eeg for samples in heard]) - levels))
    assert error < 0.02, error
    print(f"{board}: direct driver, {status['lost_samples']} lost, largest error {error:.3f} µV")


def main():
    assert platform.machine() == "aarch64"
    print(f"Python {platform.python_version()} on aarch64, numpy {np.__version__}")
    print("BrainFlow:", brainflow_fault())
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        read_a_cyton(folder, "cyton", 8)
        read_a_cyton(folder, "cyton-daisy", 16)
        config = folder / "config.toml"
        config.write_text(
            f'headset.board = "ganglion"\nstorage.directory = "{folder}"\n'
            "display.enabled = false\nbedside.speech = false\n"
        )
        assert BUILD_INSTRUCTIONS in json.dumps(lumispell("doctor", "--config", str(config)))
        print("ganglion: doctor names the cause and BrainFlow's instructions")
    demo = lumispell("demo", "--headless", "--text", TEXT)
    assert demo["text"] == TEXT, demo
    print(f"demo: {demo['text']!r} at {demo['cpm']:.1f} cpm")


if __name__ == "__main__":
    main()
