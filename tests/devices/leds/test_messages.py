from hypothesis import given
from hypothesis import strategies as st

from lumispell.core.scene import Light, Scene, State
from lumispell.devices.leds import messages
from lumispell.devices.leds.messages import BoxReport, Call, Cause, Flag, Identity, Reason
from lumispell.devices.leds.stimulus_encoder import StimulusEncoder
from tests.support.native_box import VECTORS


def payload(name):
    return bytes.fromhex(VECTORS["sound"][name]["payload"])


def test_orders_match_the_vectors():
    scene = Scene(State.SPELLING, lights=(Light(10, 0.5, phase=0.25),))
    stimulus = StimulusEncoder().stimulus(scene, 0, messages.TICK_RATE)._replace(number=7)
    assert messages.pack_show(stimulus, Call.RAISE) == payload("show")
    assert messages.pack_tone(880, 0.2) == payload("tone")


def test_answers_match_the_vectors_and_the_limits_that_the_driver_assumes():
    assert messages.unpack_identity(payload("identity")) == Identity(
        messages.PROTOCOL_VERSION,
        "1.0.0",
        messages.CHANNELS,
        messages.LEVEL_CEILING,
        messages.FLICKER_CEILING_SECONDS,
    )
    assert messages.unpack_report(payload("reply")) == BoxReport(
        Cause.REPLY, 1, 264, Flag.GREETED | Flag.CALLING, Reason.RESET, 0
    )


@given(st.binary(max_size=12) | st.binary(min_size=8, max_size=9))
def test_any_payload_is_read_or_ignored(data):
    report, identity = messages.unpack_report(data), messages.unpack_identity(data)
    assert report is None or len(data) == 9
    assert identity is None or identity.protocol == data[0]


@given(st.floats(-1e6, 1e6), st.floats(-1e6, 1e6))
def test_any_tone_fits_its_message(frequency, seconds):
    assert len(messages.pack_tone(frequency, seconds)) == 4
