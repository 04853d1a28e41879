import numpy as np

from lumispell.devices.headsets.brainflow_driver import unpaired
from lumispell.devices.headsets.cyton_packets import DaisyPairs
from lumispell.devices.headsets.driver import Packets


def test_rows_with_the_halves_exchanged_are_put_right():
    """Packet 2 was lost, and the rest paired as they came. Each packet's value is its counter."""
    firsts, seconds = np.array([0, 3, 5, 7]), np.array([1, 4, 6, 8])
    rows = Packets(firsts, np.repeat([seconds, firsts], 8, axis=0) * 1.0, np.zeros(4, bool))
    joined = DaisyPairs().feed(unpaired(rows))
    assert joined.eeg[[0, 8]].tolist() == [[1, 5, 7], [0, 4, 6]]
