import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.devices.leds.serial_frames import PAYLOAD_LIMIT, FrameReader, SerialFrame, encode
from tests.support.native_box import VECTORS, frame_of

octets = st.integers(0, 255)
frames = st.builds(SerialFrame, octets, octets, st.binary(max_size=PAYLOAD_LIMIT))


@pytest.mark.parametrize("name", VECTORS["sound"])
def test_sound_vectors_are_read_and_written(name):
    vector = VECTORS["sound"][name]
    assert encode(frame_of(vector)).hex() == vector["wire"]
    assert FrameReader().feed(bytes.fromhex(vector["wire"])) == [frame_of(vector)]


@pytest.mark.parametrize("name", VECTORS["broken"])
def test_broken_vectors_are_dropped(name):
    assert FrameReader().feed(bytes.fromhex(VECTORS["broken"][name])) == []


@given(st.binary(max_size=300), frames, st.integers(0, 130))
def test_a_frame_is_found_after_any_noise_wherever_the_stream_is_split(noise, frame, split):
    reader, wire = FrameReader(), encode(frame)
    reader.feed(noise)
    assert reader.feed(wire[:split]) + reader.feed(wire[split:]) == [frame]


@pytest.mark.parametrize("name", VECTORS["sound"])
def test_no_single_flipped_bit_gets_through(name):
    wire = bytes.fromhex(VECTORS["sound"][name]["wire"])
    for bit in range(8 * len(wire)):
        assert FrameReader().feed((int.from_bytes(wire) ^ 1 << bit).to_bytes(len(wire))) == []


ENDLESS_FRAME = """
import resource
from lumispell.devices.leds.serial_frames import Frame, FrameReader, encode
with open("/proc/self/statm") as pages:
    cap = int(pages.read().split()[0]) * resource.getpagesize() + (8 << 20)
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
reader = FrameReader()
assert not reader.feed(b"\\xf1")
assert not any(reader.feed(bytes(4096)) for _ in range(16384))
assert reader.feed(b"\\xf2" + encode(Frame(1, 2))) == [Frame(1, 2)]
"""


def test_a_frame_of_64_mb_is_dropped_with_8_mb_to_spare():
    subprocess.run([sys.executable, "-c", ENDLESS_FRAME], check=True)
