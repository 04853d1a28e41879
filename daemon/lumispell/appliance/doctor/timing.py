"""Measures and judges how well the onset of a stimulus is known on the EEG's clock."""

import math
from contextlib import closing
from dataclasses import asdict

from lumispell.appliance.doctor.diagnosis import Finding, Level
from lumispell.appliance.doctor.probes import Facts
from lumispell.appliance.loop import Loop
from lumispell.core.clock import RealClock
from lumispell.core.events import Event
from lumispell.core.scene import CodeFlicker, Scene, State
from lumispell.core.tick import SyncTiming, Tick
from lumispell.devices.headsets import open_headset
from lumispell.devices.leds import LedBox
from lumispell.storage.config import Config

_LARGEST_ERROR_SECONDS = 0.004
"""A quarter of a frame at 60 Hz. Coded flicker, the most exacting stimulus, suffers above it."""
_MOST_MISSED = 0.2
"""The share of the sync line's rises that lost samples could account for."""
_PULSES = 12
_PULSE_SECONDS = 0.23
"""From one to the next. It is no multiple of a sample, so that they fall all over one."""
_PROBE_SECONDS = 20.0


class _SyncPulses:
    """An activity that has the box pulse its sync line, with every light dark."""

    def __init__(self, deadline: float) -> None:
        self.finished = False
        self.timing = SyncTiming()
        self._deadline = deadline

    def step(self, tick: Tick, events: list[Event]) -> Scene:
        self.timing = tick.sync or self.timing
        self.finished = self.timing.seen + self.timing.missed >= _PULSES
        self.finished |= tick.now > self._deadline
        return Scene(State.STUDY, code_flicker=CodeFlicker(int(tick.now / _PULSE_SECONDS), ("0",)))

    def interrupt(self, now: float, events: list[Event]) -> None:
        pass


def try_sync(config: Config) -> Facts:
    """Works the box and the headset together. No speller may be running."""
    clock = RealClock()
    pulses = _SyncPulses(clock.now() + _PROBE_SECONDS)
    with closing(LedBox(config.leds, lights=False)) as box:
        headset = open_headset(config.headset)
        try:
            Loop(clock, pulses, [box, headset]).run()
        finally:
            headset.wait_until_released()
    return asdict(pulses.timing)


def judge_timing(box: Facts | None, display: Facts | None, sync_is_set: bool) -> Finding:
    """`box` and `display` are those devices' facts, where the kit has them."""
    box, display = box or {}, display or {}
    sync = box.get("sync") or {}
    seen, missed = sync.get("seen", 0), sync.get("missed", 0)
    if sync_is_set and not box:
        remedy = "Set 'leds.enabled = true', or 'headset.sync = false'."
        return Finding("timing", Level.WARNING, "No LED box drives the sync line.", remedy)
    if missed > max(1, _MOST_MISSED * (seen + missed)):
        detail = f"The headset saw {seen:,} of {seen + missed:,} rises of the sync line."
        remedy = "Check the three sync leads to the Cyton, or set 'headset.sync = false'."
        return Finding("timing", Level.WARNING, detail, remedy)
    errors = _errors(box, display, sync.get("error"))
    if not errors:
        remedy = "Get the lights going, and ask again after a few questions."
        return Finding("timing", Level.SKIPPED, "No stimulus has been timed.", remedy)
    total = math.hypot(*errors.values())
    detail = f"Onsets are known to {1000 * total:.1f} ms, by {' and '.join(errors)}. "
    if seen:
        detail += f"The EEG lags by {1000 * sync['lag']:.1f} ms, which is taken out."
    else:
        detail += "The headset's own lag and scatter are measured only by the sync line."
    if total <= _LARGEST_ERROR_SECONDS:
        return Finding("timing", Level.OK, detail)
    remedy = "Close other programs, and plug the box and the dongle in without a hub."
    return Finding("timing", Level.WARNING, detail, remedy)


def _errors(box: Facts, display: Facts, by_sync: float | None) -> dict[str, float]:
    """Independent parts of the error, in seconds, by where each comes from."""
    errors = {}
    if display.get("flicker"):
        if not display.get("refresh"):
            return {}
        errors["the display's frames"] = display["jitter_ms"] / 1000
        if not display["vsync"]:  # a frame then appears anywhere within one refresh
            errors["its lack of vsync"] = 1 / display["refresh"] / math.sqrt(12)
    elif by_sync is None and box.get("clock_scatter") is not None:
        errors["the LED box's clock"] = box["clock_scatter"]
    if by_sync is not None:
        errors["the sync line"] = by_sync
    return errors
