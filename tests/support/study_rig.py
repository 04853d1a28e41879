"""Runs a study through the real loop and recorder on the virtual clock."""

import time
from dataclasses import asdict

import numpy as np

from lumispell.activities.study import Study
from lumispell.appliance.loop import Loop
from lumispell.core.clock import VirtualClock
from lumispell.core.events import TrialsCollected
from lumispell.core.scene import Scene, State
from lumispell.core.signals import Samples
from lumispell.core.tick import Command, Switch
from lumispell.decoding.registry import fit
from lumispell.devices.device import Device
from lumispell.devices.recorder import Recorder
from lumispell.lab.analysis.findings import AnalysisOptions, analyse
from lumispell.lab.simulated_eeg import SimulatedEeg
from lumispell.storage.recordings import read_recording
from lumispell.storage.recordings.opening import open_recording
from lumispell.storage.recordings.sidecar import read_clocks
from lumispell.storage.recordings.source import Hints
from lumispell.storage.recordings.writer_thread import finish_writing

MONTAGE = ("O1", "Oz", "O2", "PO3", "POz", "PO4", "PO7", "PO8")


class Volunteer(Device):
    """A simulated head under a headset, who attends to the cue and presses the button if asked.

    With `planted`, the response is a sinusoid of that many microvolts in place of the head's own.
    """

    def __init__(self, channels=8, planted=None, seed=0, rate=250.0):
        self._head = SimulatedEeg(channels, rate, seed)
        self._planted = planted
        self._rate = rate
        self._count = 0
        self._scene = Scene(State.WAITING)
        self._gaze = 0
        self._reports = []

    def poll(self, now):
        times = np.arange(self._count, int(now * self._rate)) / self._rate
        lights = self._scene.lights
        light = lights[self._gaze] if self._gaze < len(lights) else None
        cycles = times * (light.frequency if light else 0)
        if light and self._planted is None:
            eeg = self._head.generate((cycles % 1 < light.duty).astype(float))
        else:
            eeg = self._head.generate(np.zeros(len(times)))
            eeg = eeg + (self._planted or 0) * np.sin(2 * np.pi * cycles)
        samples = Samples(eeg, self._count, self._count / self._rate, self._rate)
        self._count += len(times)
        reports, self._reports = [samples, *self._reports], []
        return reports

    def present(self, tick, scene, events):
        self._scene = scene
        if scene.cue is not None:
            self._gaze = scene.cue
        if "Press the button to start" in scene.prompt:
            self._reports.append(Switch(True))
        for event in events:
            if getattr(event, "side", "both") != "both":
                self._gaze = int(event.side == "right")
            elif isinstance(event, TrialsCollected):
                self._reports.append(Command("fitted", fit(event.recording)))


class _Pacer(Device):
    """Virtual hours pass faster than any disk, so the loop waits for it now and then."""

    def __init__(self, recorder):
        self._recorder = recorder

    def present(self, tick, scene, events):
        while self._recorder.status()["waiting_bytes"] > 500_000:
            assert not self._recorder.status()["fault"]
            time.sleep(0.005)


def record_study(root, protocol, volunteer, channels=MONTAGE, period=0.125):
    recorder = Recorder(root, "01", protocol.name, channels, lambda: {"protocol": asdict(protocol)})
    devices = [volunteer, recorder, _Pacer(recorder)]
    for device in devices:
        device.period = period
    Loop(VirtualClock(), Study(protocol), devices).run()
    finish_writing()
    return recorder.path


def findings_in(path, choices=None):
    with open_recording(path, Hints()) as source:
        return analyse(source, read_clocks(path, source), choices or AnalysisOptions())


def welch_error(path):
    """The largest relative difference from scipy's spectra of the raw trials, from 2 to 30 Hz."""
    from scipy.signal import welch

    findings, recording = findings_in(path), read_recording(path)
    count, worst = round(findings.plan.seconds * recording.rate), 0.0
    for label in {event.text for event in recording.annotations}:
        starts = [round(e.onset * recording.rate) for e in recording.annotations if e.text == label]
        trials = [recording.eeg[findings.chosen, start : start + count] for start in starts]
        hertz, power = welch(np.hstack(trials), recording.rate, "hann", count, 0, 4 * count)
        band = np.flatnonzero((hertz >= 2) & (hertz <= 30))
        ratio = findings.density(label)[band] / np.sqrt(power).mean(axis=0)[band]
        worst = max(worst, np.abs(ratio - 1).max())
    return worst
