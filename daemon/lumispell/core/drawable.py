"""Which characters the display can draw, known without loading it."""

import re
import unicodedata

STAND_IN = "□"
"""Shown for a character that cannot be drawn."""
SIGNS = "␣✓←→↑↓⌫☰♥" + STAND_IN
"""The font lacks these, so the display draws them itself."""

# The Latin, Greek and Cyrillic letters and the punctuation of pygame's font. A test holds that.
_IN_FONT = (
    " -~¡-¬®-ſƒȘ-țΆ-ΊΌΎΏΑ-ΡΣ-ώЀ-џҌ-ӄӇӈӋӌӐ-ӵӸӹ–—‘-‚“-„†-•…‰‹›€™−≠≤≥"
)  # fmt: skip
_FOREIGN = re.compile(f"[^{_IN_FONT}{SIGNS}]")
_ALIKE = {"❤": "♥", "♡": "♥", "✔": "✓", "ẞ": "ß", "‐": "-", "‑": "-", "―": "—", "ʼ": "’"}
_SKIN_TONES = range(0x1F3FB, 0x1F400)


def drawable(text: str) -> str:
    """The text as the display shows it: on one line, and in characters that it can draw."""
    if not _FOREIGN.search(text):
        return text
    return _FOREIGN.sub(lambda found: _replacement(found[0]), unicodedata.normalize("NFC", text))


def undrawable(text: str) -> str:
    """The characters of `text` for which the display can only show a box, once each."""
    foreign = _FOREIGN.findall(unicodedata.normalize("NFC", text))
    return "".join(dict.fromkeys(each for each in foreign if _replacement(each) == STAND_IN))


def _replacement(character: str) -> str:
    category = unicodedata.category(character)
    if character in _ALIKE:
        return _ALIKE[character]
    if category[0] == "Z" or category == "Cc":
        return " "
    # Accents, joiners and the like only modify a neighbour, and have no width of their own.
    if category in ("Mn", "Me", "Cf") or ord(character) in _SKIN_TONES:
        return ""
    parts = unicodedata.normalize("NFKD", character)
    plain = "".join(part for part in parts if not unicodedata.combining(part))
    return plain if plain and not _FOREIGN.search(plain) else STAND_IN
