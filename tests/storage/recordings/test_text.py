import numpy as np
import pytest
from brainflow.data_filter import DataFilter

from lumispell.core.errors import InputError
from tests.support.recording_files import (
    brainflow_rows,
    described,
    events_of,
    noise,
    read,
    write_rows,
)

EEG = noise(8, 600)
GUI = "%OpenBCI Raw EEG Data\n%\n%Sample Rate = 250.0 Hz\n%First Column = SampleIndex\n"


def test_the_three_gui_layouts_give_identical_samples(data):
    expected = np.loadtxt(
        data / "formats/openbci-gui-v4.txt", delimiter=",", comments="%", usecols=range(1, 9)
    )
    paths = sorted((data / "formats").glob("openbci-gui-*.txt"))
    assert len(paths) == 3
    for recording in map(read, paths):
        assert (recording.rate, recording.channels) == (250, read(paths[0]).channels)
        np.testing.assert_array_equal(recording.eeg, expected.T)


def test_a_counter_that_starts_again_is_no_gap(data):
    gui = read(data / "formats/railed-gui.txt")
    brainflow = read(data / "formats/railed-brainflow.csv")
    assert (gui.eeg.shape, brainflow.eeg.shape) == ((8, 1295), (8, 1324))
    np.testing.assert_allclose(gui.eeg, brainflow.eeg[:, :1295], atol=1e-6)


@pytest.mark.parametrize("channels", [4, 8, 16])
@pytest.mark.parametrize(
    "ending",
    ["", ", 0.04, 0.42, 0.23", ", 0.04, 0.42, 0.23, 12:00:53.329", ", 0, 0, 0, 0, 1, 12:00:53.329"],
)
@pytest.mark.parametrize("point", [".", ","])
def test_the_guis_old_layouts(tmp_path, channels, ending, point):
    eeg = noise(channels, 40)
    cells = [", ".join(f"{value:.2f}".replace(".", point) for value in row) for row in eeg.T]
    ending = ending.replace("0.", "0" + point)
    stated = f"%Number of channels = {channels}\n" if "0, 1" in ending else ""
    path = tmp_path / "gui.txt"
    path.write_text(GUI + stated + "".join(f"{n}, {row}{ending}\n" for n, row in enumerate(cells)))
    np.testing.assert_array_equal(read(path).eeg, eeg)


def test_the_old_gui_may_change_its_auxiliary_columns_midway(tmp_path):
    aux = [", 0, 0, 0" if number < 400 else ", 1, 1, 0, 0, 1" for number in range(600)]
    lines = [
        f"{n % 256}, {', '.join(map(str, row))}{aux[n]}, 12:00:53.329, {1557936053329 + 4 * n}\n"
        for n, row in enumerate(EEG.T)
    ]
    (tmp_path / "gui.txt").write_text(GUI + "".join(lines))
    np.testing.assert_array_equal(read(tmp_path / "gui.txt").eeg, EEG)


@pytest.mark.parametrize("marker", ["Other", "Marker Channel"])
def test_the_guis_marker_column(tmp_path, marker):
    names = ["Sample Index", *(f"EXG Channel {n}" for n in range(8)), *["Other"] * 13]
    header = GUI + ", ".join([*names, "Timestamp", marker]) + "\n"
    path = write_rows(tmp_path / "a.txt", brainflow_rows(EEG, markers=[(250, 3)]), ", ", header)
    assert events_of(read(path)) == [(1, 0, "3")]


@pytest.mark.parametrize(
    ("channels", "rate", "columns", "step"),
    [(8, 250, 24, 1), (8, 1000, 24, 1), (16, 125, 32, 2), (16, 250, 32, 1), (4, 200, 15, 1)],
)
@pytest.mark.parametrize("old", [False, True])
def test_brainflows_board_and_rate_are_inferred(tmp_path, channels, rate, columns, step, old):
    eeg, path = noise(channels, 600), tmp_path / "a.csv"
    rows = brainflow_rows(eeg, rate, columns, step)
    if old:
        write_rows(path, rows[:, :-1], ",")
    else:
        DataFilter.write_file(np.ascontiguousarray(rows.T), str(path), "w")
    recording = read(path)
    assert recording.rate == rate
    np.testing.assert_array_equal(recording.eeg, eeg)


def test_what_cannot_be_inferred_names_its_flag(tmp_path):
    rows = brainflow_rows(EEG)
    rows[:, -2] = 0
    path = write_rows(tmp_path / "a.csv", rows)
    with pytest.raises(InputError, match="--board cyton or --board cyton-wifi"):
        read(path)
    assert read(path, board="CYTON_BOARD").rate == read(path, rate=250).rate == 250
    with pytest.raises(InputError, match="a ganglion writes 15"):
        read(path, board="ganglion")
    with pytest.raises(InputError, match="did you mean 'cyton'"):
        read(path, board="cytan")


def test_any_other_brainflow_board_by_name(tmp_path):
    path = write_rows(tmp_path / "a.csv", brainflow_rows(EEG, 256, 12))
    with pytest.raises(InputError, match="--board"):
        read(path)
    recording = read(path, board="crown")
    assert (recording.rate, recording.channels[3]) == (256, "PO3")


def test_plain_columns_need_a_rate_and_names(tmp_path):
    path = write_rows(tmp_path / "a.csv", EEG[:2].T, ",")
    with pytest.raises(InputError, match="--channels"):
        read(path, rate=250)
    np.testing.assert_array_equal(read(path, rate=250, channels=("", "Oz")).eeg, EEG[1:2])
    write_rows(path, EEG[:2].T, ",", "O1,O2\n")
    with pytest.raises(InputError, match="--rate"):
        read(path)
    write_rows(path, np.vstack([np.arange(600) / 128, EEG[:2]]).T, ",", "Time (s),O1,O2\n")
    assert (read(path).rate, read(path).channels) == (128, ("O1", "O2"))


@pytest.mark.parametrize(("heading", "unit"), [("Time (s)", 1), ("time_ms", 1e-3)])
def test_a_rounded_clock_gives_the_rate_and_its_gaps(tmp_path, heading, unit):
    times = np.round(np.arange(600) / 256, 3) / unit
    rows = np.delete(np.vstack([times, EEG[0] / 1000, EEG[1]]).T, [100, 101, 400], axis=0)
    recording = read(write_rows(tmp_path / "a.csv", rows, ",", f"{heading},O1 (mV),O2 [µV]\n"))
    assert (recording.rate, recording.channels) == (256, ("O1", "O2"))
    expected = EEG[:2].copy()
    expected[:, [100, 101, 400]] = np.nan
    np.testing.assert_allclose(recording.eeg, expected)


def test_thousands_are_read_where_they_are_plain_and_refused_where_they_are_not(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("O1\tO2\n3.5\t4.5\n1,956.25\t-nan\n12.5\t-187,500.02\n")
    np.testing.assert_array_equal(
        read(path, rate=250).eeg[:, 1:], [[1956.25, 12.5], [np.nan, -187500.02]]
    )
    path.write_text("O1\tO2\n956\t12\n1,956\t13\n")
    with pytest.raises(InputError, match=r"line 3: .* thousands"):
        read(path, rate=250)


def test_an_export_with_numbered_rows_and_columns(tmp_path):
    rows = np.column_stack([np.arange(600), brainflow_rows(EEG)])
    header = "," + ",".join(map(str, range(24))) + "\n"
    np.testing.assert_array_equal(read(write_rows(tmp_path / "a.csv", rows, ",", header)).eeg, EEG)


@pytest.mark.parametrize("lost", [1, 30, 200, 700])
@pytest.mark.slow
def test_lost_packets_are_gaps_and_later_events_keep_their_time(tmp_path, lost):
    eeg = noise(8, 9000)
    missing = np.arange(4090, 4090 + lost)
    rows = np.delete(brainflow_rows(eeg, markers=[(6000, 1)]), missing, axis=0)
    path = write_rows(tmp_path / "a.csv", rows)
    eeg[:, missing] = np.nan
    recording = read(path)
    np.testing.assert_array_equal(recording.eeg, eeg)
    assert events_of(recording) == [(24, 0, "1")]


@pytest.mark.parametrize(
    ("encoding", "change"),
    [
        ("utf-16", lambda text: text),
        ("utf-8-sig", lambda text: text.replace("\n", "\r")),
        ("utf-8", lambda text: text.replace("\t", ";").replace(".", ",")),
        ("utf-8", lambda text: text.replace("\t", " ")),
        ("utf-8", lambda text: text.replace("\t", ",").replace("\n", ",\n") + ",,,\n\n"),
        ("utf-8", lambda text: '"' + text.replace("\t", '","').replace("\n", '"\n"')[:-1]),
    ],
)
def test_however_it_was_saved(tmp_path, encoding, change):
    path = write_rows(tmp_path / "a.csv", brainflow_rows(EEG))
    path.write_bytes(change(path.read_text()).encode(encoding))
    np.testing.assert_array_equal(read(path).eeg, EEG)


def test_an_unfinished_last_line_is_dropped_but_damage_elsewhere_is_named(tmp_path):
    path = write_rows(tmp_path / "a.csv", brainflow_rows(EEG))
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(lines)[:-100])
    assert described(path).stored == 599
    assert "line 600" in described(path).warnings[0]
    path.write_text("".join([*lines[:99], lines[99].split("\t", 1)[1], *lines[100:]]))
    with pytest.raises(InputError, match="line 100 has 23 columns"):
        read(path)
    path.write_text("".join([*lines[:99], lines[99].replace("\t", "\t#REF!", 1), *lines[100:]]))
    with pytest.raises(InputError, match="line 100, column 2"):
        read(path)
