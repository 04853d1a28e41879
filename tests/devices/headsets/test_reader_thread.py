import time

import numpy as np

from lumispell.devices.headsets.driver import Packets
from lumispell.devices.headsets.reader_thread import ReaderThread
from tests.support.headsets import listening


class Scripted:
    """A Cyton's packets in real time until it is stopped, and then only what is `queued`."""

    def __init__(self):
        self.stopped_at = None
        self.queued = []
        self._began, self._made = time.monotonic(), 0

    def read(self):
        due = int(250 * ((self.stopped_at or time.monotonic()) - self._began))
        numbers, self._made = np.arange(self._made, due), due
        if not len(numbers) and self.queued:
            numbers = np.array([self.queued.pop() + due])
        return Packets(numbers % 256, np.zeros((8, len(numbers))), numbers < 0)

    def close(self):
        pass


def test_noise_that_frees_the_last_true_packet_is_no_sign_of_life(monkeypatch):
    board = Scripted()
    monkeypatch.setattr(ReaderThread, "_connect", lambda _: board)
    with listening() as listener:
        listener.until_problem("")
        board.stopped_at = time.monotonic()
        listener.until(lambda: listener.headset.problem)
        board.queued.append(100)
        listener.take(1)
        assert listener.headset.poll(time.monotonic()) == ()
        assert listener.headset.problem
