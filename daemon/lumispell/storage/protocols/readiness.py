"""Refuses a study that the kit could not show or keep, before anyone lies down for it."""

from pathlib import Path
from shutil import disk_usage

from lumispell.core.errors import InputError
from lumispell.core.ways_in import needs_eeg
from lumispell.storage.config import Config
from lumispell.storage.paths import data_directory
from lumispell.storage.protocols.blocks import Block, StudyProtocol
from lumispell.storage.recordings.bdf_file import bytes_a_second

_USUAL_RATE = 250
"""Hz: a Cyton's, from which a recording's size is estimated."""


def check_ready(protocol: StudyProtocol, config: Config, led_channels: int) -> None:
    if not needs_eeg(config.spelling.decoder):
        raise InputError("a study records EEG, and a switch has none; change 'spelling.decoder'")
    for block in protocol.blocks:
        if lack := _lack(block, config, led_channels):
            raise InputError(f"the block '{block.name}' {lack}")
    seconds = sum(block.longest for block in protocol.blocks)
    needed = seconds * bytes_a_second(len(config.headset.montage), _USUAL_RATE)
    _check_room(data_directory(config.storage), needed)


def _lack(block: Block, config: Config, led_channels: int) -> str:
    leds, display, speech = config.leds.enabled, config.display.enabled, config.bedside.speech
    if not (leds or display) and block.kind != "dark":
        return "needs lights; set 'leds.enabled' or 'display.enabled' to true"
    if not (leds or display) and block.wait:
        return "waits for a button; set 'leds.enabled' or 'display.enabled' to true"
    if leds and (highest := max(block.lights, default=0)) > led_channels:
        return f"uses light {highest}, and the LED box has {led_channels}; change its 'channels'"
    if not speech and (block.cue == "speech" or (block.cue == "tone" and not leds)):
        return f"cues by {block.cue}; set 'bedside.speech = true', or change its 'cue'"
    return ""


def _check_room(folder: Path, needed: float) -> None:
    """A full card must not be found out in the morning."""
    try:
        free = disk_usage(next(at for at in (folder, *folder.parents) if at.exists())).free
    except OSError as error:
        raise InputError(
            f"cannot use {folder}: {error.strerror}; change 'storage.directory'"
        ) from error
    if free < needed:
        raise InputError(
            f"the recording needs about {needed / 1e6:.0f} MB, and {folder} has {free / 1e6:.0f}; "
            "make room, or change 'storage.directory'"
        )
