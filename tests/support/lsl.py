"""An amplifier on Lab Streaming Layer, and a network of nothing but loopback to run it in."""

import json
import os
import subprocess
import sys
import threading
import time

import numpy as np
import pytest

from tests.support.data import ROOT

_CONFINED = """
[ports]
IPv6 = disable
[multicast]
ResolveScope = machine
[lab]
KnownPeers = {127.0.0.1}
[log]
level = -2
"""


def in_own_network(scenario, folder, seconds=200):
    """What `scenario(folder)` returns, when it is run in a network namespace of its own."""
    isolated = ["unshare", "--map-root-user", "--net"]
    if subprocess.run([*isolated, "true"], capture_output=True, check=False).returncode:
        if os.environ.get("CI"):
            pytest.fail("CI must allow network namespaces")
        pytest.skip("this system allows no network namespace, and LSL would reach the real network")
    (folder / "lsl_api.cfg").write_text(_CONFINED)
    program = f"import {scenario.__module__} as m; m.main(m.{scenario.__name__})"
    done = subprocess.run(
        [*isolated, sys.executable, "-c", program, folder],
        env=os.environ | {"LSLAPICFG": str(folder / "lsl_api.cfg")},
        cwd=ROOT,
        capture_output=True,
        text=True,
        timeout=seconds,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


class Amplifier:
    """Streams `eeg(count)`, in microvolts, in real time. `lose` drops that many samples."""

    def __init__(self, eeg, labels, rate=256, name="amp", unit="microvolts", speed=1.0):
        import pylsl

        info = pylsl.StreamInfo(name, "EEG", len(labels), rate, "float32", f"{name}-id")
        info.set_channel_labels(list(labels))
        info.set_channel_units([unit] * len(labels))
        self.lose = 0
        self.silent = False
        self._outlet = pylsl.StreamOutlet(info)
        self._scale = 1e-6 if unit == "volts" else 1.0
        self._leaving = threading.Event()
        self._thread = threading.Thread(target=self._stream, args=(eeg, rate * speed), daemon=True)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._leaving.set()
        self._thread.join()
        self._outlet = None

    def _stream(self, eeg, rate):
        start, made = time.monotonic(), 0
        while not self._leaving.wait(0.03):
            count = int((time.monotonic() - start) * rate) - made
            rows, times = eeg(count).T * self._scale, start + (made + np.arange(count)) / rate
            lost = count if self.silent else min(self.lose, count)
            made, self.lose = made + count, max(0, self.lose - lost)
            for row, moment in zip(rows[lost:].tolist(), times[lost:].tolist(), strict=True):
                self._outlet.push_sample(row, moment)
