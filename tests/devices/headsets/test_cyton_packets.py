import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.devices.headsets.cyton_packets import MICROVOLTS_PER_COUNT, DaisyPairs, PacketParser
from tests.support.emulated_cyton import encode_packets


def parse_in_pieces(data, cuts):
    parser, packets = PacketParser(), None
    for begin, end in zip([0, *cuts], [*cuts, len(data)], strict=True):
        packets = parser.feed(data[begin:end]).after(packets)
    return packets


def test_a_packet_written_out_by_hand():
    readings = "000001 ffffff 7fffff 800000 010000 000100 000000 a0c0a0"
    packets = PacketParser().feed(bytes.fromhex(f"a0 07 {readings} 000100000000 c1"))
    counts = [1, -1, 2**23 - 1, -(2**23), 65536, 256, 0, 0xA0C0A0 - 2**24]
    assert packets.eeg[:, 0] == pytest.approx(np.array(counts) * 0.02235174, rel=1e-6)
    assert (packets.counters.tolist(), packets.sync.tolist()) == ([7], [True])


@given(st.integers(0, 2**32), st.lists(st.integers(0, 33 * 40)))
def test_any_values_survive_any_cuts(seed, cuts):
    eeg = np.random.default_rng(seed).uniform(-187_500, 187_500, (8, 40))
    packets = parse_in_pieces(b"".join(encode_packets(np.arange(40), eeg)), sorted(cuts))
    assert packets.counters.tolist() == list(range(40))
    assert np.abs(packets.eeg - eeg).max() <= MICROVOLTS_PER_COUNT / 2 + 1e-9


@given(
    st.lists(st.sampled_from(b"\xa0\xc0\xc6\xc7\x00\n"), min_size=100, max_size=400).map(bytes),
    st.lists(st.integers(0, 400)),
)
@pytest.mark.slow
def test_noise_reads_the_same_however_it_is_cut(noise, cuts):
    whole, pieces = parse_in_pieces(noise, []), parse_in_pieces(noise, sorted(cuts))
    assert np.array_equal(whole.eeg, pieces.eeg)
    assert len(whole) <= len(noise) // 33


@given(st.sets(st.integers(0, 599), max_size=200), st.integers(1, 50))
def test_daisy_halves_are_never_mixed_up(lost, piece):
    numbers = np.array([number for number in range(600) if number not in lost])
    sent = encode_packets(numbers, np.tile(numbers * 10.0, (8, 1)))
    parser, pairs, joined = PacketParser(), DaisyPairs(), None
    for begin in range(0, len(sent), piece):
        joined = pairs.feed(parser.feed(b"".join(sent[begin : begin + piece]))).after(joined)
    whole = np.array([even for even in range(0, 600, 2) if not {even, even + 1} & lost])
    assert joined.counters.tolist() == (whole % 256 // 2).tolist()
    assert np.allclose(joined.eeg[8:], whole * 10, atol=0.02)
    assert np.allclose(joined.eeg[:8], whole * 10 + 10, atol=0.02)
