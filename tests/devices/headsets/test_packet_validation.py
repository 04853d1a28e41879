import numpy as np
import pytest

from lumispell.devices.headsets.cyton_packets import PacketParser
from lumispell.devices.headsets.packet_validation import PacketValidator
from lumispell.lab.simulated_eeg import SimulatedEeg
from tests.support.emulated_cyton import encode_packets
from tests.support.headsets import Playback


def vetted(data):
    parser, vetting, passed = PacketParser(), PacketValidator(256, 8), None
    for begin in range(0, len(data), 400):
        passed = vetting.feed(parser.feed(data[begin : begin + 400])).after(passed)
    return passed


def packets_of(eeg):
    return encode_packets(np.arange(eeg.shape[1]), eeg)


def test_two_minutes_of_random_bytes_give_nothing():
    noise = np.random.default_rng(0).bytes(120 * 250 * 33)
    assert len(PacketParser().feed(noise)) > 50
    assert len(vetted(noise)) == 0


def test_a_line_that_repeats_one_packet_gives_nothing():
    assert len(vetted(packets_of(np.zeros((8, 1)))[0] * 500)) == 0


@pytest.mark.parametrize("seed", range(10))
def test_cut_and_padded_packets_never_pass_as_other_values(seed):
    random, playback = np.random.default_rng(seed), Playback(2000)
    packets = packets_of(playback(2000)[:8])
    for place in random.choice(2000, 100, replace=False):
        cut, packet = random.integers(1, 24), packets[place]
        packets[place] = packet[:cut] + random.bytes(random.integers(0, 60))
    passed = vetted(b"".join(packets))
    assert len(passed) > 1800
    assert playback.mismatch(passed.eeg).max() < 0.02


def test_a_repeated_counter_is_thrown_out():
    counters = np.array([0, 1, 2, 2, 4, 5, 6])
    passed = vetted(b"".join(encode_packets(counters, np.zeros((8, 7)))))
    assert passed.counters.tolist() == [0, 1, 2, 4, 5]


def test_a_wrong_high_byte_is_thrown_out():
    packets = packets_of(np.zeros((8, 100)))
    packets[50] = packets[50][:5] + b"\x01" + packets[50][6:]
    assert vetted(b"".join(packets)).counters.tolist() == [*range(50), *range(51, 99)]


def test_real_looking_trouble_is_left_for_the_quality_check():
    eeg = SimulatedEeg(8, 250).generate(np.zeros(2500))
    eeg[1, 1000:] += 40_000
    eeg[2] = 187_500
    assert len(vetted(b"".join(packets_of(eeg)))) == 2499


@pytest.mark.parametrize("mains", [50, 60])
def test_a_loose_electrode_that_swings_with_the_mains_soon_passes(mains):
    eeg = SimulatedEeg(8, 250).generate(np.zeros(1000))
    eeg[3, 250:] = np.clip(
        250_000 * np.sin(2 * np.pi * mains * np.arange(750) / 250 + 1), -187e3, 187e3
    )
    assert len(vetted(b"".join(packets_of(eeg)))) > 999 - 75
