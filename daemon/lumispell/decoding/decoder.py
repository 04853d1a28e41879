"""What every decoder offers to the loop."""

from typing import Protocol

from lumispell.core.arrays import Floats
from lumispell.core.signals import Evidence, Samples


class Decoder(Protocol):
    """Turns a stream of EEG into evidence about the open question."""

    def feed(self, samples: Samples) -> None:
        """Take the next samples. They come in any amount, between questions too."""

    def listen(self, start: float, prior: Floats, careful: bool = False) -> None:
        """Forget the last question, and gather evidence from the time `start` on.

        The prior may shorten the wait but never answers alone, and a target with a prior of zero
        is dark and is never the answer. `careful` asks for the far stronger evidence that
        speaking, calling or waking needs.
        """

    def evidence(self) -> Evidence:
        """The evidence so far. Its `answer` is set once the stopping rule is met."""
