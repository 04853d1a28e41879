"""Finds the sound card that has the loudspeaker, from what ALSA lists in /proc/asound."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

ASOUND = Path("/proc/asound")
AUTO = "auto"

_CARD = re.compile(r"^ *(\d+) \[(\S+) *\]: (.*?) - (.*)$", re.MULTILINE)
_PLAYBACK = re.compile(r"^(\d+)-\d+:.*: playback \d+", re.MULTILINE)


class SoundCard(NamedTuple):
    """A card that can play sound."""

    id: str
    """ALSA's short name, which stays the same after replugging. Its number may not."""
    name: str
    usb: bool
    number: int


def sound_cards() -> list[SoundCard]:
    """The cards that are plugged in now. A microphone or a webcam is left out."""
    playing = {int(number) for number in _PLAYBACK.findall(_read(ASOUND / "pcm"))}
    return [
        SoundCard(short, name.strip(), driver == "USB-Audio", int(number))
        for number, short, driver, name in _CARD.findall(_read(ASOUND / "cards"))
        if int(number) in playing
    ]


def named_card(cards: Sequence[SoundCard], speaker: str) -> SoundCard | None:
    """The card with this id, name or number, in any letter case."""
    wanted = speaker.strip().casefold()
    return next(
        (
            card
            for card in cards
            if wanted in (card.id.casefold(), card.name.casefold(), str(card.number))
        ),
        None,
    )


def choose_card(cards: Sequence[SoundCard], speaker: str) -> SoundCard | None:
    """The card that `speaker` names, or else one on USB. None leaves the choice to ALSA.

    ALSA's default on a Raspberry Pi is HDMI or the jack, whatever else is plugged in.
    """
    return named_card(cards, speaker) or next((card for card in cards if card.usb), None)


def is_playing(card: SoundCard) -> bool:
    """Whether the kernel has a playback stream open on it at this moment."""
    streams = ASOUND.glob(f"card{card.number}/pcm*p/sub*/status")
    return any(_read(stream).startswith("state:") for stream in streams)


def _read(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:  # no sound driver is loaded, or the card has just been unplugged
        return ""
