"""The firmware's framing, against the shared vectors and against the driver's."""

from random import Random

import pytest

from lumispell.devices.leds.serial_frames import PAYLOAD_LIMIT, FrameReader, SerialFrame, encode
from tests.support.native_box import VECTORS, damaged, frame_of


def wire(name):
    return bytes.fromhex(VECTORS["sound"][name]["wire"])


@pytest.mark.parametrize("name", VECTORS["sound"])
def test_sound_vectors_are_read_and_written(native, name):
    frame = frame_of(VECTORS["sound"][name])
    assert native.parse(wire(name)) == [frame]
    assert native.encode(frame) == wire(name)


@pytest.mark.parametrize("name", VECTORS["broken"])
def test_broken_vectors_are_dropped_and_the_next_frame_is_read(native, name):
    stream = bytes.fromhex(VECTORS["broken"][name]) + wire("tone")
    assert native.parse(stream) == [frame_of(VECTORS["sound"]["tone"])]


def test_the_conversation_in_the_vectors_is_what_the_firmware_does(native):
    native.write(wire("hello"))
    assert native.read() == wire("identity-2-in-version-1")
    native.run(0.034)
    native.write(wire("show"))
    assert native.read() == wire("reply")
    assert native.run(0.025).leds[0] == pytest.approx(0.025 * 7812.5, abs=8)
    assert native.run(0.05).leds[0] <= 8


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_both_parsers_find_the_same_frames_in_a_damaged_stream(native, seed):
    random, stream, intact = Random(seed), b"", []
    for _ in range(5000):
        payload = bytes(random.choices(range(0xE0, 256), k=random.randint(0, PAYLOAD_LIMIT + 3)))
        frame = SerialFrame(random.randrange(256), random.randrange(256), payload)
        whole = random.random() < 0.3
        stream += encode(frame) if whole else damaged(encode(frame), random)
        intact += [frame] * (whole and len(payload) <= PAYLOAD_LIMIT)
    reader, size = FrameReader(), 1 + 50 * seed
    found = [f for at in range(0, len(stream), size) for f in reader.feed(stream[at : at + size])]
    assert native.parse(stream) == found
    assert set(intact) <= set(found)
