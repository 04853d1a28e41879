"""Finds the P300 response to the flashes of the target that the person attends to."""

from lumispell.decoding.p300.decoder import FlashDecoder as open_decoder  # noqa: N813
from lumispell.decoding.p300.p300_fit import DECODERS, fit

__all__ = ["DECODERS", "fit", "open_decoder"]
