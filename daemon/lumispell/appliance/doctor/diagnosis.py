"""Judges what the devices say of themselves, whether they were probed here or are in use."""

import shutil
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from lumispell.appliance.doctor.probes import Facts


class Level(StrEnum):
    """How a check came out."""

    OK = "ok"
    SKIPPED = "skipped"
    WARNING = "warning"
    """It will spell, but less well than it could."""
    FAILED = "failed"


@dataclass(frozen=True)
class Finding:
    """The result of one check, with the remedy if it went badly."""

    check: str
    level: Level
    detail: str
    remedy: str = ""
    """Given for every level but `OK`."""


_MOST_LOST = 0.02
"""The share of samples; a judgement. A good link loses almost none."""
_SLOWEST_FOR_FLICKER = 23.0
"""Frames a second. Fewer cannot carry 11 Hz, which leaves no room for several lights."""
_MOST_LATE_FRAMES = 0.05
"""The share of frames; a judgement."""
_GOOD_OHMS, _CONTACT_OHMS = 50e3, 2e6
"""Gel gives less than the first, and dry combs lie between the two."""
_RESEAT = "Part the hair, add gel or press the electrode in, and check its lead."
_ELECTRODE_REMEDIES = {
    "no": "Move the dongle nearer to the headset.",
    "railed": "It is not touching the skin. " + _RESEAT,
    "flat": "Check that its lead is on the right pin, and is not shorted.",
    "mains": "Move chargers and mains cables away, and check the ear clips. " + _RESEAT,
    "muscle": "Support the head, so that the neck and jaw can relax.",
}
_SOUND_PROGRAMS = {"espeak-ng": "espeak-ng", "aplay": "alsa-utils"}


def judge_headset(facts: Facts) -> Finding:
    if facts["problem"]:
        return Finding("headset", Level.FAILED, "It gives no usable signal.", facts["problem"])
    lost, received = facts["lost_samples"], facts["received_samples"]
    rate = f"{facts['rate']:.2f} Hz" if facts["rate"] else f"about {facts['nominal_rate']:g} Hz"
    detail = (
        f"{facts['board']} at {rate}, by the {facts['driver']} driver; "
        f"{lost:,} of {lost + received:,} samples lost."
    )
    if lost > _MOST_LOST * (lost + received):
        remedy = "Put the dongle on an extension lead, near the headset and away from other radios."
        return Finding("headset", Level.WARNING, detail, remedy)
    return Finding("headset", Level.OK, detail)


def judge_electrodes(quality: Sequence[Facts]) -> Iterator[Finding]:
    bad = [channel for channel in quality if not channel["good"]]
    if not quality:
        yield Finding("electrodes", Level.SKIPPED, "No signal to judge.", "Get the headset going.")
    elif not bad:
        yield Finding("electrodes", Level.OK, f"All {len(quality)} give a clean signal.")
    elif len(bad) == len(quality):
        faults = ", ".join(sorted({channel["fault"] for channel in bad}))
        remedy = "Check that the headset is being worn, and that both ear clips are on."
        yield Finding("electrodes", Level.FAILED, f"None is good: {faults}.", remedy)
    else:
        for channel in bad:
            remedy = _ELECTRODE_REMEDIES.get(channel["fault"].split()[0], _RESEAT)
            detail = f"{channel['channel']}: {channel['fault']}."
            yield Finding("electrodes", Level.WARNING, detail, remedy)


def judge_impedance(ohms: Mapping[str, float]) -> Finding:
    detail = ", ".join(
        f"{name} {value / 1000:.0f} kΩ" if value < _CONTACT_OHMS else f"{name} no contact"
        for name, value in ohms.items()
    )
    high = [name for name, value in ohms.items() if value > _GOOD_OHMS]
    if not high:
        return Finding("impedance", Level.OK, detail)
    level = Level.FAILED if min(ohms.values()) >= _CONTACT_OHMS else Level.WARNING
    remedy = f"{', '.join(high)}: {_RESEAT} Dry electrodes may work at some hundreds of kΩ."
    return Finding("impedance", level, detail, remedy)


def judge_box(facts: Facts) -> Finding:
    if not facts["connected"]:
        remedy = facts.get("problem") or "Check its USB cable. A new box needs 'lumispell flash'."
        return Finding("led box", Level.FAILED, "It does not answer.", remedy)
    detail = f"Firmware {facts['firmware']} answers."
    if facts["stopped"]:
        remedy = "Release the stop button, check its wires, and hold OK for two seconds."
        return Finding("led box", Level.WARNING, f"{detail} It is stopped.", remedy)
    if facts.get("protocol") == 1 and facts["relay"] != "call":
        remedy = "Stop the speller and run 'lumispell flash', or set 'leds.relay' to 'call'."
        return Finding("led box", Level.FAILED, f"{detail} Its relay signals only calls.", remedy)
    if facts.get("protocol") == 1:
        detail += " Coded flicker, and an alarm for a dead computer, need 'lumispell flash'."
    return Finding("led box", Level.OK, detail)


def judge_display(facts: Facts) -> Finding:
    if not facts["connected"]:
        remedy = (
            "Check its cable and power, that no desktop is using it, and that this user is in "
            "the groups 'video' and 'render'. Or set 'display.enabled = false'."
        )
        cause = facts.get("fault") or "the window is minimised"
        return Finding("display", Level.FAILED, f"No picture: {cause}.", remedy)
    detail = "{} at {}x{}".format(facts["driver"], *facts["size"])
    if not facts["flicker"]:
        return Finding("display", Level.OK, f"{detail}, for labels only.")
    slow = "Close other programs, choose a lower resolution, or use the LED box."
    if facts["refresh"] and facts["refresh"] < _SLOWEST_FOR_FLICKER:
        remedy = "Use the LED box with it, or a way in that needs no flicker."
        slowness = f"{detail}, only {facts['refresh']:.0f} frames a second, too few for flicker."
        return Finding("display", Level.FAILED, slowness, remedy)
    if not (facts["refresh"] and facts["steady"]):
        return Finding("display", Level.FAILED, f"{detail}, too unsteady to flicker.", slow)
    detail += (
        f", {facts['refresh']:.1f} Hz, jitter {facts['jitter_ms']:.1f} ms, "
        f"{facts['late_frames']:,} of {facts['frames']:,} frames late"
    )
    if facts["late_frames"] > _MOST_LATE_FRAMES * facts["frames"]:
        return Finding("display", Level.WARNING, f"{detail}.", slow)
    if not facts["vsync"]:
        remedy = "Use a screen that this computer's graphics driver runs, or the LED box."
        return Finding("display", Level.WARNING, f"{detail}, without vsync.", remedy)
    return Finding("display", Level.OK, f"{detail}.")


def judge_sound(facts: Facts, silent: bool = False) -> Finding:
    """`silent` is for a speller with no sound card, which finds that out only when it speaks."""
    missing = " ".join(
        package for name, package in _SOUND_PROGRAMS.items() if not shutil.which(name)
    )
    if missing:
        return Finding(
            "sound", Level.FAILED, "A program is missing.", f"Run: sudo apt install {missing}"
        )
    if facts["fault"] or silent:
        remedy = (
            "Plug in a loudspeaker, see that 'aplay -l' lists it, and that this user is in the "
            "group 'audio'. Or set 'bedside.speech = false'."
        )
        cause = facts["fault"].split(";")[0] or "There is no sound card"
        return Finding("sound", Level.FAILED, f"{cause}.", remedy)
    return Finding("sound", Level.OK, "No error was reported. Only an ear can tell the volume.")
