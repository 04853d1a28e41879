"""The firmware's rules, run natively, so that ten minutes take a moment."""

from random import Random

import pytest

from lumispell.devices.leds.messages import (
    FLICKER_CEILING_SECONDS,
    LEVEL_CEILING,
    TICK_RATE,
    BoxStimulus,
    Call,
    Cause,
    Channel,
    Flag,
    Kind,
    Reason,
    pack_show,
)
from lumispell.devices.leds.serial_frames import SerialFrame, encode
from tests.support.kit_fuzz import fuzz_firmware
from tests.support.native_box import OK, PHOTODIODE, STOP

DARK = BoxStimulus()


def flicker(hertz=10, level=100):
    return BoxStimulus(1, True, 0, (Channel(round(hertz / TICK_RATE * 2**32), 0, 128, level),))


def flash(number, blocks=100):
    return BoxStimulus(number, True, blocks, (Channel(level=100),))


@pytest.fixture
def box(native):
    native.send(Kind.HELLO)
    return native


def lights_up(box):
    box.show(flicker())
    return any(box.run(0.2).leds)


def test_nothing_is_obeyed_before_a_hello(native):
    assert not lights_up(native)
    assert Flag.GREETED not in native.reports()[-1].flags


def test_a_repeated_frame_does_not_renew_the_lease(box):
    frame = encode(SerialFrame(Kind.SHOW, 9, pack_show(flicker())))
    lit = []
    for _ in range(4):
        box.write(frame)
        lit.append(any(box.run(0.5).leds))
    assert lit == [True, True, False, False]
    assert box.reports()[-1].reason is Reason.LEASE


@pytest.mark.parametrize("beyond", [flicker(level=LEVEL_CEILING + 1), flicker(0.9), flicker(62)])
def test_a_stimulus_past_the_limits_puts_out_the_lights(box, beyond):
    assert lights_up(box)
    box.show(beyond)
    assert not any(box.run(0.5).leds)
    assert box.reports()[-1].reason is Reason.LIMITS
    assert lights_up(box)


def test_endless_flicker_is_cut_off_until_the_host_has_asked_for_dark(box):
    lit = box.keep_showing(flicker(), FLICKER_CEILING_SECONDS + 20)
    assert lit == pytest.approx(FLICKER_CEILING_SECONDS, abs=0.1)
    last = box.reports()[-1]
    assert (last.reason, last.shutdowns, Flag.RESTING in last.flags) == (Reason.FLICKER, 1, True)
    box.keep_showing(DARK, 0.5)
    assert lights_up(box)


def test_the_forced_rest_cannot_be_cut_short(box):
    box.keep_showing(flicker(), FLICKER_CEILING_SECONDS + 1)
    box.keep_showing(DARK, 3)
    assert not lights_up(box)


def test_a_dark_second_in_every_thirty_lets_a_light_go_on_all_night(box):
    for _ in range(25):
        assert box.keep_showing(flicker(), 29) > 28.9
        box.keep_showing(DARK, 1)


@pytest.mark.parametrize(
    "trick", [flash, lambda n: BoxStimulus(1, channels=(Channel(level=1 + n),))]
)
def test_flicker_made_of_flashes_or_of_changes_of_level_counts_too(box, trick):
    for turn in range(round(FLICKER_CEILING_SECONDS / 0.25) + 10):
        box.read()
        box.show(trick(1 + turn % 2))
        box.run(0.25)
    assert box.reports()[-1].reason is Reason.FLICKER


def test_a_steady_light_is_not_flicker(box):
    assert box.keep_showing(flash(1, 0), FLICKER_CEILING_SECONDS + 10) > FLICKER_CEILING_SECONDS + 9


def test_a_flash_is_shown_once_and_whole_however_it_is_sent(box):
    ticks = 0
    for number in (1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2):
        box.show(flash(number))
        ticks += box.run(0.03).leds[0]
    assert ticks == 2 * 100 * 8


def test_only_a_long_press_of_ok_after_the_stop_releases_it(box):
    box.run(5, STOP | OK)
    box.run(5, OK)
    box.run(0.1)
    box.run(1.8, OK)
    box.run(0.1)
    box.send(Kind.HELLO)
    assert not lights_up(box)
    box.run(2.1, OK)
    assert not any(box.run(0.2).leds), "a release alone lights nothing"
    assert lights_up(box)


def test_a_spike_on_the_stop_wire_is_not_a_press(box):
    box.run(0.002, STOP)
    assert lights_up(box)


def test_answering_a_call_ends_it_and_leaves_a_stop_latched(box):
    box.run(0.1, STOP)
    box.show(DARK, Call.RAISE)
    assert box.run(3).buzzer
    box.run(3, OK)
    box.show(DARK, Call.RAISE)
    assert not box.run(1).buzzer
    assert box.reports()[-1].flags == Flag.GREETED | Flag.STOPPED | Flag.ANSWERED
    box.show(DARK, Call.END)
    box.show(DARK, Call.RAISE)
    assert box.run(1).buzzer


def test_a_chattering_photodiode_leaves_room_to_report_a_stop(box):
    for turn in range(200):
        box.run(0.001, PHOTODIODE * (turn % 2))
    box.run(0.01, STOP)
    last = box.reports()[-1]
    assert (last.cause, last.reason) == (Cause.STATE, Reason.STOP)


@pytest.mark.parametrize("stopped", [False, True])
@pytest.mark.slow
def test_no_sound_frame_whatever_it_holds_gets_past_the_limits(box, stopped):
    box.run(0.1, STOP * stopped)
    lit = fuzz_firmware(box, Random(5), 2000)
    assert lit == 0 if stopped else lit > 100
