"""Tells two imagined movements apart, by the rhythms over the motor cortex."""

from lumispell.decoding.imagery.decoder import ImageryDecoder as open_decoder  # noqa: N813
from lumispell.decoding.imagery.imagery_fit import DECODERS, fit

__all__ = ["DECODERS", "fit", "open_decoder"]
