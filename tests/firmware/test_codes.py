"""Version 2 of the protocol, run natively: codes under the safety limits, and the host's watch."""

import pytest

from lumispell.devices.leds.messages import (
    CODE_FRAMES,
    FLICKER_CEILING_SECONDS,
    LEVEL_CEILING,
    TICK_RATE,
    BoxCode,
    Cause,
    Flag,
    Kind,
    Reason,
    Relay,
    pack_code,
    pack_play,
    pack_watch,
)
from tests.support.native_box import STOP, VECTORS

FRAMES = bytes([1, 3, 2, 0])


def vector(name, part="wire"):
    return bytes.fromhex(VECTORS["sound"][name][part])


def code(rate=60, level=96, frames=FRAMES):
    return BoxCode(9, frames, round(rate / TICK_RATE * 2**32), (level, level))


@pytest.fixture
def box(native):
    native.send(Kind.HELLO, b"\2")
    native.send(Kind.CODE, *pack_code(FRAMES))
    return native


def plays(box, wanted, seconds=0.4, inputs=0):
    box.read()
    box.send(Kind.PLAY, pack_play(wanted))
    return any(box.run(seconds, inputs).leds)


@pytest.mark.slow
def test_the_vectors_are_what_the_driver_sends_and_the_firmware_does(native):
    assert pack_watch(True, True, Relay.FAIL_SAFE) == vector("watch", "payload")
    assert pack_code(FRAMES) == [vector("code", "payload")]
    assert pack_play(code()) == vector("play", "payload")
    native.write(vector("hello") + vector("hello-2"))
    assert native.read() == vector("identity-2-in-version-1") + vector("identity-2")
    native.write(vector("watch") + vector("code") + vector("play"))
    first, second = native.run(1 / 60), native.run(2 / 60)
    assert first.leds[:2] == (128, 0)
    assert second.leds[:2] == pytest.approx((130, 260), abs=4)
    assert first.buzzer


@pytest.mark.parametrize(
    "wanted", [code(rate=1.9), code(rate=123), code(level=LEVEL_CEILING + 1)], ids=str
)
def test_a_code_outside_the_limits_puts_the_lights_out(box, wanted):
    assert plays(box, code(rate=120, level=LEVEL_CEILING))
    assert not plays(box, wanted)
    assert box.reports()[-1].reason is Reason.LIMITS


@pytest.mark.parametrize("frames", [b"", FRAMES[:3] + b"\1", FRAMES + bytes(CODE_FRAMES)])
def test_frames_that_the_box_does_not_hold_are_not_played(box, frames):
    assert not plays(box, code(frames=frames))
    assert Cause.CODE_MISSING in [report.cause for report in box.reports()]


def test_the_table_is_not_changed_under_a_running_code_or_past_its_end(box):
    assert plays(box, code())
    box.send(Kind.CODE, bytes([CODE_FRAMES - 1, 1, 1]))
    assert any(box.run(0.1).leds)
    box.send(Kind.CODE, bytes([0, 0x3F]))
    assert not any(box.run(0.1).leds)


def test_a_frame_cannot_sound_the_buzzer_or_light_a_dark_channel(box):
    box.send(Kind.CODE, bytes([0, 0xFF]))
    box.send(Kind.PLAY, pack_play(code(frames=b"\xff")))
    outputs = box.run(0.1)
    assert outputs.leds[0]
    assert not any((*outputs.leds[2:], outputs.buzzer))


def test_no_code_plays_after_a_stop(box):
    box.run(0.01, STOP)
    assert not plays(box, code())


@pytest.mark.slow
def test_a_code_counts_towards_the_forced_rest(box):
    turns = 0
    while plays(box, code(), 0.5):
        turns += 1
        assert turns < 2.1 * FLICKER_CEILING_SECONDS
    assert turns == pytest.approx(2 * FLICKER_CEILING_SECONDS, abs=3)
    assert Flag.RESTING in box.reports()[-1].flags


def test_the_alarm_comes_a_minute_after_the_last_order_and_only_if_asked_for(box):
    assert not box.run(70).buzzer
    box.send(Kind.WATCH, pack_watch(False, True, Relay.CALL))
    assert not box.run(59.9).buzzer
    assert box.run(0.2).buzzer
    box.run(100)
    assert box.run(5).buzzer
