import pytest

from tests.support.commands import lumispell, refusal_of, result_of
from tests.support.recording_files import brainflow_rows, noise, write_rows

pytestmark = pytest.mark.slow

RAILED = [f"EXG Channel {number}" for number in (0, 1, 4, 5, 6)]


@pytest.mark.parametrize(
    ("name", "rate", "channels", "samples", "railed"),
    [
        ("openbci-gui-v5-zero-header.txt", 250, 8, 2500, []),
        ("railed-gui.txt", 250, 8, 1295, RAILED),
        ("railed-brainflow.csv", 250, 8, 1324, RAILED),
        ("mixed-rates.bdf", 1000, 5, 30_000, []),
        ("subsecond-start.edf", 128, 1, 89_344, []),
        ("status-channel.bdf", 500, 3, 5000, []),
    ],
)
def test_files_as_users_have_them(data, name, rate, channels, samples, railed):
    found = result_of("inspect", data / "formats" / name)
    assert (found["rate"], len(found["channels"]), found["samples"]) == (rate, channels, samples)
    assert found["railed"] == railed


def test_the_flags_supply_what_the_file_does_not_say(tmp_path):
    rows = brainflow_rows(noise(8, 500), markers=[(100, 1)])
    rows[:, -2], rows[:, 2] = 0, 0
    path = write_rows(tmp_path / "a.csv", rows)
    assert "--board" in refusal_of("inspect", path)
    flags = "--board", "cyton", "--channels", "O1,Oz,,,,,,", "--label", "1=ssvep 13"
    lines = lumispell("inspect", path, *flags, "--trial-seconds", 1).stdout.splitlines()
    assert lines[-4:] == ["Channels  O1, Oz", "Flat      Oz", "Events    1", "        1 ssvep 13"]
    assert "CODE=TEXT" in refusal_of("inspect", path, "--label", "1")
