"""What the kit's recordings hold beyond plain BDF+, for both the writer and the reader."""

from enum import IntFlag

FORMAT_VERSION = 1
EQUIPMENT = "Lumispell-format-"
"""Followed by the version, in the header's recording field."""

GAP = "BAD_ACQ_SKIP"
"""The annotation over samples that were never taken. MNE knows it by this name."""
RECONNECTED = "headset reconnected"

BEGIN = "begin "
"""Opens a long block, whose own annotation can be written only when it ends."""
VOID = "void "
"""A trial that was interrupted and so does not count."""
TRIAL = "trial "
"""Goes with a selection trial: `trial BLOCK; cued 8; among 6.2 8 10; chose 8`."""

CYTON_FULL_SCALE = 187_500.0
"""Microvolts: the ADS1299's 4.5 V at a gain of 24."""
GANGLION_FULL_SCALE = 15_686.0
"""Microvolts, from the Ganglion's reference and gain."""
RAILED_SHARE = 0.9
"""Of full scale. Beyond it a channel is railed, as in the OpenBCI GUI."""


class StatusBits(IntFlag):
    """The bits of the `Status` channel."""

    SYNC_AT_HEADSET = 1
    PHOTODIODE = 2
    SYNC_AT_BOX = 4
    LOST = 8
