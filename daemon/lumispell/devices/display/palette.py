"""The display's colours. None is red, which is the most likely to provoke a seizure."""

Colour = tuple[int, int, int]

BLACK = (0, 0, 0)
PANEL = (20, 26, 34)
OUTLINE = (58, 70, 86)
MUTED = (150, 164, 182)
TEXT = (244, 247, 250)
ACCENT = (110, 190, 255)
CUE = (255, 204, 84)
CHOSEN = (84, 220, 150)
PAPER = (255, 255, 255)
LAMP_OFF = (40, 48, 60)
REST_DIMMING = (105, 105, 105)
GUESS = (140, 170, 205)
WORD = (214, 220, 228)
CHOSEN_BAND = (20, 132, 76)

_BANDS = ((14, 74, 148), (116, 92, 10), (8, 108, 104), (72, 78, 90))
_LAST_BAND = (114, 88, 170)


def band(target: int, targets: int) -> Colour:
    """The colour that joins a target to its keys. The band's shape says the same without it."""
    return _LAST_BAND if target == targets - 1 else _BANDS[target % len(_BANDS)]
