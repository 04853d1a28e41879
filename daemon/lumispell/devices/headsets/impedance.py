"""Measures the Cyton's electrodes. It drives a current through them, so never while spelling."""

import time
from collections.abc import Sequence
from contextlib import closing

import numpy as np

from lumispell.core.arrays import Floats, Ints
from lumispell.devices.headsets.cyton_packets import PACKET_RATE
from lumispell.devices.headsets.cyton_port import INPUT_NAMES, SWITCHED_OFF
from lumispell.devices.headsets.direct_driver import DirectCyton
from lumispell.devices.headsets.driver import HeadsetError, Packets

PROBE_HERTZ = PACKET_RATE / 8
PROBE_AMPERES = 6e-9
SERIES_OHMS = 2200.0
"""These three are fixed by the Cyton's hardware."""
DAISY_GAIN = float(np.cos(np.pi * PROBE_HERTZ / PACKET_RATE))
"""With a Daisy the firmware sends the mean of two samples, which weakens the probe."""
_SETTLING_SECONDS = 0.2
"""Left out, while the input settles after the current is switched on; a judgement."""
_MEASURING_SECONDS = 0.5
"""About 15 cycles of the probe."""
_PATIENCE_SECONDS = 10.0
"""Far longer than a measurement, even on a link that loses most packets."""


def ohms(microvolts: Floats, counters: Ints, rate: float) -> float:
    """√2 × Vrms / 6 nA − 2,200 (OpenBCI), with Vrms fitted at the probe's frequency alone.

    The probe runs on the board's own clock, so the counter gives its phase even across losses.
    """
    phase = 2 * np.pi * PROBE_HERTZ * counters / rate
    drift = np.linspace(-1, 1, len(counters))
    basis = np.column_stack((np.sin(phase), np.cos(phase), np.ones(len(counters)), drift))
    sine, cosine, *_ = np.linalg.lstsq(basis, microvolts)[0]
    volts = 1e-6 * float(np.hypot(sine, cosine)) / (1 if rate == PACKET_RATE else DAISY_GAIN)
    return max(0.0, volts / PROBE_AMPERES - SERIES_OHMS)


def measure_impedances(port: str, daisy: bool, inputs: Sequence[int]) -> list[float]:
    """Ohms at each of `inputs`, counted from 0. An input at the converter's limit is infinite."""
    rate = PACKET_RATE / 2 if daisy else PACKET_RATE
    with closing(DirectCyton(port, daisy, sync=False)) as cyton:
        cyton.port.hush("s")
        return [_measure(cyton, place, rate) for place in inputs]


def _measure(cyton: DirectCyton, place: int, rate: float) -> float:
    # By default the P pins share the reference, so it is the N pin that leads to the electrode.
    cyton.port.ask(f"z{INPUT_NAMES[place]}01Z")
    try:
        cyton.port.send("b")
        packets = _collect(cyton, round((_SETTLING_SECONDS + _MEASURING_SECONDS) * rate))
    finally:
        cyton.port.hush("s")
        cyton.port.ask(f"z{INPUT_NAMES[place]}00Z")
    packets = packets[round(_SETTLING_SECONDS * rate) :]
    # A railed input shows none of the probe, and would pass for a perfect contact.
    if np.abs(packets.eeg[place]).max() > 187_000:
        return float("inf")
    return ohms(packets.eeg[place], packets.counters, rate)


def _collect(cyton: DirectCyton, count: int) -> Packets:
    packets, deadline = cyton.read(), time.monotonic() + _PATIENCE_SECONDS
    while len(packets) < count:
        if time.monotonic() > deadline:
            raise HeadsetError(SWITCHED_OFF)
        time.sleep(0.05)
        packets = cyton.read().after(packets)
    return packets
