"""Rates and gaps under every kind of clock."""

from datetime import UTC, datetime

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lumispell.core.errors import InputError
from lumispell.storage.recordings.text.timing import jittered_rate
from lumispell.storage.recordings.timestamps import find_timing
from tests.support.recording_files import (
    UNIX_START,
    described,
    events_of,
    noise,
    read,
    write_columns,
)

EEG = noise(2, 1500)
KEPT = np.r_[0:700, 775:1575]


def stamped(rows, rate, style, seed=0):
    random, true = np.random.default_rng(seed), rows / rate
    if style == "bursts":
        delays = random.exponential(0.004, rows.max() // 12 + 1)
        return np.maximum.accumulate((rows // 12 + 1) * 12 / rate + delays[rows // 12])
    if style == "packets":
        return true + random.uniform(-0.006, 0.006, rows.max() // 12 + 1)[rows // 12]
    return true + random.exponential(0.001, len(rows)) if style == "noisy" else true.round(3)


def gaps_in(times, rate):
    def part(start, stop):
        return times[start:stop], np.zeros(stop - start - 1)

    return find_timing(part, len(times), rate).gaps


@settings(max_examples=60, derandomize=True)
@given(
    st.sampled_from(["even", "noisy", "packets", "bursts"]),
    st.sampled_from([128, 250, 256, 500]),
    st.integers(20, 300),
    st.sampled_from([0, 36, 120, 2400]),
    st.integers(0, 99),
)
def test_a_gap_is_found_where_it_is_and_nowhere_else(style, rate, packet, lost, seed):
    rows = np.delete(np.arange(4200 + lost), np.arange(12 * packet, 12 * packet + lost))
    times = stamped(rows, rate * 1.002, style, seed)
    assert jittered_rate(times) == rate
    gaps = gaps_in(times, rate)
    assert [place for place, _ in gaps] == [12 * packet] * bool(lost)
    assert sum(count for _, count in gaps) == pytest.approx(lost, abs=0.012 * rate + 0.003 * lost)


def test_a_stall_that_catches_up_is_no_gap_even_between_blocks():
    times = np.arange(140_000) / 250
    for start in (5000, 131_000):
        times[start : start + 300] = times[start + 300]
    assert gaps_in(times, 250) == ()
    assert gaps_in(np.delete(np.arange(140_000) / 250, [131_072]), 250) == ((131_072, 1),)


def moment(form):
    return lambda t: datetime.fromtimestamp(t, UTC).strftime(form)


@pytest.mark.parametrize(
    ("name", "written"),
    [
        ("timestamp", lambda t: f"{t:.3f}"),
        ("Timestamp", lambda t: round(1e3 * t)),
        ("unix_time", lambda t: round(1e3 * t) * 1000),
        ("ts", lambda t: round(1e3 * t) * 1_000_000),
        ("time_us", lambda t: round(1e3 * (t - UNIX_START)) * 1000),
        ("Zeit", lambda t: f"{t - UNIX_START:.3f}"),
        ("Time", moment("%H:%M:%S.%f")),
        ("Heure", moment("%d/%m/%Y %I:%M:%S.%f %p")),
        ("datetime", moment("%Y-%m-%dT%H:%M:%S.%fZ")),
    ],
)
def test_every_kind_of_clock_gives_the_rate_and_the_gap_across_midnight(tmp_path, name, written):
    times = UNIX_START + 6399 + KEPT / 250
    columns = {name: map(written, times), "O1": EEG[0], "O2": EEG[1]}
    source = described(write_columns(tmp_path / "a.csv", columns))
    assert (source.rate, source.channels, source.gaps) == (250, ("O1", "O2"), ((700, 75),))


@pytest.mark.parametrize("counter", [KEPT + 308_202, KEPT % 256])
def test_a_counter_alone_shows_a_gap(tmp_path, counter):
    path = write_columns(tmp_path / "a.csv", {"O1": EEG[0], "Counter": counter})
    assert described(path, rate=250).gaps == ((700, 75),)


def test_times_in_no_stated_unit_need_the_rate_and_then_show_gaps(tmp_path):
    path = write_columns(tmp_path / "a.csv", {"Time": 4 * KEPT, "O1": EEG[0]})
    with pytest.raises(InputError, match="250 if its times are in milliseconds"):
        read(path)
    assert described(path, rate=250).gaps == ((700, 75),)


def test_times_that_contradict_the_rate_or_go_back_are_warned_of(tmp_path):
    path = write_columns(tmp_path / "a.csv", {"time": np.arange(1500) / 256, "O1": EEG[0]})
    assert "check the rate" in described(path, rate=250).warnings[0]
    assert described(path, rate=500).gaps == ()
    write_columns(path, {"time": np.arange(1500) % 500 / 250, "O1": EEG[0]})
    assert "go back in 2 places" in described(path, rate=250).warnings[0]


@pytest.mark.parametrize(
    "above",
    ["samplerate..= 500.000\n", "Sampling frequency (Hz),500\n", "# fs: 0.5 kHz\n", "srate=500\n"],
)
def test_a_rate_above_the_header(tmp_path, above):
    path = write_columns(tmp_path / "a.csv", {"O1": EEG[0], "O2": EEG[1]}, above=above)
    assert (described(path).rate, described(path).format) == (500, "text")


@pytest.mark.parametrize(
    "table",
    [
        f"Marker,Time_stamp\na,{UNIX_START + 1}\nb,{UNIX_START + 4}\n",
        f"timestamp;label\n{UNIX_START * 1000 + 1000:.0f};a\n{UNIX_START * 1000 + 4000:.0f};b\n",
        "time,event\n2023-11-14 22:13:21.000,a\n2023-11-14 22:13:24,b\n",
        "time,event\n22:13:21,a\n22:13:24.000,b\n",
        "onset,label\n1,a\n4,b\n",
        "sample,label\n250,a\n925,b\n",
    ],
)
def test_an_event_table_on_any_clock_keeps_its_time_past_a_gap(tmp_path, table):
    path = write_columns(tmp_path / "a.csv", {"timestamp": UNIX_START + KEPT / 250, "O1": EEG[0]})
    (tmp_path / "a_events.csv").write_text(table)
    assert events_of(read(path)) == [(1, 0, "a"), (4, 0, "b")]


def test_a_cytons_pause_under_a_time_of_day(tmp_path):
    rows = np.r_[0:500, 2750:3250]
    clock = map(moment("%H:%M:%S.%f"), UNIX_START + rows / 250)
    columns = [np.arange(1000) % 500 % 256, *noise(8, 1000), *np.zeros((3, 1000)), clock]
    above = "%OpenBCI Raw EEG Data\n%Sample Rate = 250.0 Hz\n"
    assert described(write_columns(tmp_path / "a", columns, ", ", above)).gaps == ((500, 2250),)
