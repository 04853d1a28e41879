"""Seeded damage to a Cyton's bytes, and what must hold whatever they are."""

from random import Random

import numpy as np

from lumispell.devices.headsets.boards import board_for
from lumispell.devices.headsets.cyton_packets import PACKET_RATE, DaisyPairs, PacketParser
from lumispell.devices.headsets.gap_filling import LONGEST_STRETCH_SECONDS, GapFiller
from lumispell.devices.headsets.packet_validation import PacketValidator
from lumispell.storage.config import HeadsetSettings
from tests.support.emulated_cyton import encode_packets

_PACKETS = 600
_FRAMING = b"\xa0\xa0\xc0\xc1\xc6\x00\xff$"


class Pipeline:
    def __init__(self, daisy):
        self.board = board_for(HeadsetSettings(board="cyton-daisy" if daisy else "cyton"))
        self._parser, self._pairs = PacketParser(), DaisyPairs() if daisy else None
        self._validator = PacketValidator(self.board.counter.cycle, self.board.inputs)
        self._gap_filler = GapFiller(self.board, sync=True)

    def feed(self, data, arrival):
        packets = self._parser.feed(data)
        packets = self._pairs.feed(packets) if self._pairs else packets
        return self._gap_filler.place(self._validator.feed(packets), arrival)


def _damaged(packet, random):
    place = random.randrange(len(packet))
    before, after = packet[:place], packet[place + 1 :]
    return random.choice(
        [
            b"",
            before,
            after,
            packet * random.randint(2, 9),
            before + random.randbytes(1) + after,
            before + bytes(random.choices(_FRAMING, k=random.randrange(70))) + after,
            random.randbytes(random.randrange(200)),
        ]
    )


def fuzz_once(seed, daisy):
    """Gives the numbers of bytes fed and of samples that came through."""
    random, pipeline = Random(seed), Pipeline(daisy)
    share, numbers = random.choice([0.01, 0.1, 0.5, 1]), np.random.default_rng(seed)
    eeg = numbers.uniform(-190_000, 190_000, (8, 1)) + numbers.normal(0, 30, (8, _PACKETS))
    packets = encode_packets(np.arange(_PACKETS) + seed, eeg, eeg[0] > eeg[0].mean())
    data = b"".join(_damaged(one, random) if random.random() < share else one for one in packets)
    taken = passed = following = 0
    stalled = 0.0
    while taken < len(data):
        piece = data[taken : taken + random.choice([1, 32, 33, 400, 400, 400, 4096])]
        taken += len(piece)
        stalled += random.choices([0, 0.9, 5, 5000], [200, 1, 1, 1])[0]
        stretch = pipeline.feed(piece, stalled + taken / len(data) * _PACKETS / PACKET_RATE)
        if stretch is None:
            continue
        lost = np.isnan(stretch.eeg)
        assert stretch.eeg.shape == (pipeline.board.inputs, len(stretch.sync)), seed
        assert 0 < stretch.count <= 1.06 * LONGEST_STRETCH_SECONDS * pipeline.board.rate, seed
        assert (lost == lost[0]).all() and np.nanmax(np.abs(stretch.eeg)) < 187_501, seed
        assert stretch.first in (0, following) and np.isfinite(stretch.start), seed
        assert abs(stretch.rate / pipeline.board.rate - 1) < 0.051, seed
        following, passed = stretch.first + stretch.count, passed + int((~lost[0]).sum())
    return len(data), passed
