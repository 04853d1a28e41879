"""Which columns are EEG and which are events, in the layouts that people have."""

import numpy as np
import pytest

from lumispell.core.errors import InputError
from lumispell.storage.recordings.signal_names import SignalKind, kind_of
from tests.support.recording_files import (
    UNIX_START,
    brainflow_rows,
    described,
    events_of,
    noise,
    read,
    write_columns,
    write_edf,
    write_rows,
)

COUNT = 500
EEG, ROWS = noise(8, COUNT), np.arange(COUNT)
PAIR = {"O1": EEG[0], "O2": EEG[1]}
TIMES = ROWS / 250


def marks(idle=0, first=1, second=2, count=COUNT):
    cells = [idle] * count
    cells[count - 400], cells[count - 200] = first, second
    return cells


@pytest.fixture
def table(tmp_path):
    return lambda columns, *rest: write_columns(tmp_path / "a.csv", columns, *rest)


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        (SignalKind.EEG, "Fp1|EEG.AF3|RAW_TP9|EEG O1-A2|POz|FCC3h|Oz (mV)|M1|T7"),
        (SignalKind.NUMBERED, "ch1|EEG 8|Channel_12|E101|eeg|EXG Channel 0"),
        (SignalKind.TRIGGER, "Marker0|MARKERS['a','b']|STI 014|stim|Event Id|trigger_code|TRG"),
        (SignalKind.LABEL, "label|blink_freq|TargetClass|trial_type|Condition"),
        (
            SignalKind.OTHER,
            "Alpha_TP9|POW.AF3.BetaL|EQ.T7|AccelX|GYROX|x (g)|MarkerIndex|HEOG|lowAlpha",
        ),
        (SignalKind.SPARE, "Right AUX|AUX_LEFT|aux1"),
        (SignalKind.UNKNOWN, "Left ear|Temporal L|TICK"),
    ],
)
def test_what_names_say(kind, names):
    assert {name: kind_of(name) for name in names.split("|")} == dict.fromkeys(
        names.split("|"), kind
    )


@pytest.mark.parametrize(
    "values",
    [
        ROWS,
        ROWS % 128,
        ROWS // 100,
        np.repeat(EEG[2, :20], 25),
        0 * ROWS,
        EEG[2] / 2000,
        marks("", "a"),
    ],
)
def test_a_column_that_is_not_like_eeg_is_left_out_and_can_be_brought_back(table, values):
    path = table({"time": TIMES, "foo": values, **PAIR})
    source = described(path)
    assert (source.channels, source.left_out) == (("O1", "O2"), ("time", "foo"))
    assert "foo" in source.warnings[0]
    assert read(path, channels=("O2", "foo")).channels == ("O2", "foo")
    np.testing.assert_array_equal(read(path, channels=("", "a", "b")).eeg, EEG[:2])


def test_names_that_say_nothing_are_eeg_if_their_values_are(table):
    late = [0] * 4500 + [3] * 500
    path = table({"a": noise(1, 5000)[0], "dead": [0] * 5000, "b": late})
    assert described(path, rate=250).channels == ("a", "dead")
    assert events_of(read(path, rate=250, trigger="B")) == [(18, 2, "3")]
    assert "Ear" in described(table({**PAIR, "Ear": EEG[2]}), rate=250).warnings[0]


def test_a_spare_input_is_named_and_one_more_name_uses_it(table):
    path = table({"timestamps": TIMES, **PAIR, "Right AUX": EEG[2], "Marker0": marks()})
    assert "Right AUX; to use it, give --channels with 3 names" in described(path).warnings[0]
    np.testing.assert_array_equal(read(path, channels=("O1", "O2", "POz")).eeg, EEG[:3])
    with pytest.raises(InputError, match="2 EEG channels"):
        read(path, channels=("O1", "O2", "POz", "Pz"))


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize(
    ("cells", "texts"),
    [
        (marks(), "12"),
        (marks(""), "12"),
        (marks("", 0, 1), "01"),
        (marks("", "a", "b"), "ab"),
        (marks(0, "a", 2), "a2"),
        (marks("-", "a", "a"), "aa"),
        (marks(255), "12"),
    ],
)
def test_markers_as_numbers_or_text_in_a_column_that_may_be_empty(table, separator, cells, texts):
    recording = read(table({"time": TIMES, **PAIR, "marker": cells}, separator))
    assert events_of(recording) == [(0.4, 0, texts[0]), (1.2, 0, texts[1])]
    np.testing.assert_array_equal(recording.eeg, EEG[:2])


@pytest.mark.parametrize("classes", [(10, 12), (0, 1), ("left", "right")])
def test_every_class_of_a_label_is_an_event(table, classes):
    labels = np.repeat([*classes, classes[0], classes[1]], 125)
    path = table({"subject": ["s1"] * COUNT, "label": labels, "Oz": EEG[0]})
    assert events_of(read(path, rate=250)) == [
        (at / 2, 0.5, str(labels[125 * at])) for at in range(4)
    ]


@pytest.mark.parametrize("row", ["{},,,,left\n", "{},left\n"])
def test_a_row_that_holds_only_an_event_is_no_sample(table, row):
    path = table({"time": TIMES, **PAIR, "Battery": [80] * COUNT, "note": [""] * COUNT})
    lines = path.read_text().splitlines(keepends=True)
    for at in (COUNT, 250, 0):
        lines.insert(at + 1, row.format(at / 250))
    path.write_text("".join(lines))
    assert events_of(read(path)) == [(0, 0, "left"), (1, 0, "left"), (2, 0, "left")]
    np.testing.assert_array_equal(read(path).eeg, EEG[:2])


def test_a_marker_column_that_the_header_lacks_however_late_it_comes(table):
    eeg = noise(2, 5000)
    path = table({"O1": eeg[0], "O2": eeg[1]})
    lines = path.read_text().splitlines()
    for start in (13, 4500):
        cells = enumerate(marks(count=5000), 1)
        rows = [lines[at] + f",{cell}" * (at >= start) for at, cell in cells]
        path.write_text("\n".join([lines[0], *rows]))
        assert events_of(read(path, rate=200)) == [(23, 0, "1"), (24, 0, "2")]
    path.write_text("\n".join([lines[0], *(f"{line},0.5" for line in lines[1:])]))
    with pytest.raises(InputError, match="header has 2 names, and its rows have 3"):
        read(path, rate=200)


def test_a_pin_that_changes_is_pointed_out_and_trigger_reads_it(tmp_path, table):
    path = table({"time": TIMES, **PAIR, "Digital (D11)": marks(), "Marker": marks(0, 5, 0)})
    assert "--trigger 'Digital (D11)'" in described(path).warnings[0]
    for name in ("d11", "4"):
        assert [text for *_, text in events_of(read(path, trigger=name))] == ["1", "2"]
    assert read(path, trigger="none").annotations == ()
    with pytest.raises(InputError, match="--trigger 'D12' is not one column"):
        read(path, trigger="D12")
    rows = brainflow_rows(EEG)
    rows[:, 14] = marks()
    write_rows(path, rows)
    assert "--trigger '15'" in described(path).warnings[0]
    assert len(read(path, trigger="15").annotations) == 2
    signals = np.vstack([EEG[:2], marks(), EEG[2]])
    edf = write_edf(tmp_path / "a.edf", signals, 250, ["O1", "O2", "DC1", "Alpha O1"])
    assert described(edf).left_out == ("DC1", "Alpha O1")
    assert events_of(read(edf, trigger="DC1")) == [(0.4, 0, "1"), (1.2, 0, "2")]


def test_unnamed_columns_are_never_a_board_by_their_number_alone(table):
    for count in (3, 10, 15, 24):
        path = table(list(noise(count, COUNT)))
        with pytest.raises(InputError, match="match no board; give --rate"):
            read(path, rate=250)
    with pytest.raises(InputError, match="not a cyton's packet counter"):
        read(path, board="cyton")
    path = table([ROWS % 256, *noise(21, COUNT), UNIX_START + TIMES, marks()])
    with pytest.raises(InputError, match=r"match no board.*column 24 looks like events"):
        read(path)
    recording = read(table([*EEG[:2], marks()]), rate=250, channels=("O1", "O2", "Trigger"))
    assert (recording.channels, len(recording.annotations)) == (("O1", "O2"), 2)


@pytest.mark.parametrize("header", [" ".join(map(str, range(24))) + "\n", ""])
def test_row_numbers_in_front_of_a_boards_columns(tmp_path, header):
    path = write_rows(tmp_path / "a", np.column_stack([ROWS, brainflow_rows(EEG)]), " ", header)
    np.testing.assert_array_equal(read(path).eeg, EEG)


def test_only_a_cyton_has_a_cytons_range(table):
    assert np.isinf(described(table({"Fz": EEG[0] + 210_000, "Cz": EEG[1]}), rate=250).rails).all()
    railed = table({"Fz": [-187_500.02] * COUNT, "Cz": EEG[1]})
    assert described(railed, rate=250).rails[0, 1] == 168_750


def test_units_in_a_row_of_their_own_or_after_the_name(table):
    path = table({"t": ["ms", *4 * ROWS], "O1": ["mV", *EEG[0] / 1e3], "O2_V": ["", *EEG[1] / 1e6]})
    assert read(path).rate == 250
    np.testing.assert_allclose(read(path).eeg, EEG[:2])
    assert "volts" in described(table({"Oz": EEG[0] / 1e6}), rate=250).warnings[0]


def test_emotiv(table):
    columns = {
        "Timestamp": UNIX_START + ROWS / 128,
        "EEG.Counter": ROWS % 128,
        "EEG.Interpolated": marks(0, 1, 1),
        "EEG.AF3": EEG[0],
        "EEG.T7": EEG[1],
        "MarkerIndex": marks(""),
        "MarkerType": marks("", 1, 1),
        "MarkerValueInt": marks("", 8, 9),
        **{f"POW.AF3.{n}": ["" if at % 16 else 1.5 + at for at in ROWS] for n in range(20)},
    }
    source = described(table(columns, ",", "title:a, sampling rate:eeg_128;mot_64, samples:500\n"))
    assert (source.vendor, source.rate, source.channels) == ("Emotiv", 128, ("EEG.AF3", "EEG.T7"))
    assert [event.text for event in source.annotations] == ["8", "9"]
    assert source.warnings == ("'EEG.Interpolated' marks 2 samples as not received",)
    above = (
        "title:a, recorded:1.1.14 10.00.00, sampling:128, labels:COUNTER AF3 T7 MARKER, chan:4\n"
    )
    source = described(table([ROWS % 129, *EEG[:2], marks()], ", ", above))
    assert (source.rate, source.channels, len(source.annotations)) == (128, ("AF3", "T7"), 2)


def test_openvibe(table):
    listed = {
        "Event Id": marks("", "32000:32010", 35000),
        "Event Date": marks("", "0.4:0.401", 1.2025),
        "Event Duration": marks("", "0:0", 0.5),
    }
    recording = read(table({"Time:250Hz": TIMES, "Epoch": ROWS // 32, **PAIR, **listed}))
    assert events_of(recording) == [(0.4, 0, "32000"), (0.401, 0, "32010"), (1.2025, 0.5, "35000")]
    old = {"Time (s)": TIMES.round(1), **PAIR, "Sampling Rate": [250] + [""] * (COUNT - 1)}
    assert read(table(old, ";")).rate == 250


@pytest.mark.parametrize("sensors", [0, 3])
def test_neuroelectrics(table, sensors):
    nanovolts = np.round(1000 * EEG).astype(int)
    columns = [*nanovolts, *nanovolts[:sensors] // 100, marks(), 1000 * int(UNIX_START) + 2 * ROWS]
    recording = read(table(columns, "\t"), board="pieeg")
    assert (recording.rate, len(recording.annotations)) == (500, 2)
    np.testing.assert_allclose(recording.eeg, EEG)


def test_mind_monitor_at_one_row_a_second_is_refused(table):
    clock = [f"2024-01-02 10:{at // 60:02}:{at % 60:02}.000" for at in ROWS]
    with pytest.raises(InputError, match=r"every 1 s.*Constant"):
        read(table({"TimeStamp": clock, "RAW_TP9": EEG[0], "RAW_AF7": EEG[1]}), rate=256)


def test_unicorn(table):
    others = {"Battery Level": [66.7] * COUNT, "Counter": ROWS, "Validation Indicator": [1] * COUNT}
    source = described(table({"EEG 1": EEG[0], "EEG 2": EEG[1], **others}))
    assert (source.rate, source.rails[0, 1], source.warnings) == (250, 675_000, ())


def test_a_total_a_missing_time_and_another_code_page(table):
    times = ["" if at in (0, 77) else f"2 Jan 2024 10:00:0{at / 250:.3f}" for at in ROWS]
    path = table({"time": times, **PAIR, "marker": marks("", "право", "b")})
    path.write_bytes((path.read_text() + "Total,1.5,2.5,\n").encode("cp1251"))
    source = described(path)
    assert (source.rate, source.length) == (250, COUNT)
    assert "total" in source.warnings[0]
    assert "unknown encoding" in source.warnings[1]


def test_rows_of_other_sensors_and_headings_between_samples(table):
    path = table({"time": TIMES, **PAIR, "acc_x": [""] * COUNT})
    header, *lines = path.read_text().splitlines(keepends=True)
    lines = [line + f"{at / 250},,,0.5\n" * (at % 5 == 0) for at, line in enumerate(lines)]
    path.write_text("".join([header, *lines[:250], "Block two,,,\n", *lines[250:]]))
    np.testing.assert_array_equal(read(path).eeg, EEG[:2])
    assert events_of(read(path)) == [(1, 0, "Block two")]


def test_wearable_sensing_and_eegid(table):
    others = {"CM": EEG[2], "X3": EEG[3], "ADC_Status": 0 * ROWS, "ADC_Sequence": ROWS % 256}
    source = described(table({**PAIR, **others}, ",", "# Sample_Frequency_(Hz) =,300,,,,\n"))
    assert (source.rate, source.channels) == (300, ("O1", "O2"))
    path = table({"eegRawValue": (EEG[0] / 0.22).round(), "eegRawValueVolts": EEG[0] / 1e6})
    np.testing.assert_allclose(read(path, rate=512).eeg, EEG[:1])


def test_a_header_that_does_not_match_its_rows_is_never_read_askew(table):
    commas = [[str(value).replace(".", ",") for value in row] for row in EEG]
    np.testing.assert_array_equal(read(table({"Oz": commas[0]}), rate=250).eeg, EEG[:1])
    with pytest.raises(InputError, match="2 names, and its rows have 4"):
        read(table({"O1": commas[0], "O2": commas[1]}), rate=250)
    with pytest.raises(InputError, match="4 names, and its rows have 3"):
        read(table({"TP9": EEG[0], "Right AUX": EEG[1], "Marker0": marks()}, " "), rate=250)


def test_a_label_that_is_empty_between_trials(table):
    labels = np.repeat(["a", "", "b", ""], 125)
    recording = read(table({"time": TIMES, **PAIR, "label": labels}))
    assert (recording.rate, events_of(recording)) == (250, [(0, 0.5, "a"), (1, 0.5, "b")])


def test_names_for_every_column_skip_the_row_numbers(table):
    path = table({"": ROWS, "0": EEG[0], "1": EEG[1], "2": TIMES, "3": marks()})
    recording = read(path, channels=("O1", "O2", "Time", ""))
    assert recording.rate == 250
    np.testing.assert_array_equal(recording.eeg, EEG[:2])


def test_an_analogue_signal_is_no_trigger(table):
    with pytest.raises(InputError, match="Photodiode is an analogue signal"):
        read(table({**PAIR, "Photodiode": EEG[2].round()}), rate=250, trigger="photo")


def test_numbered_eeg_is_all_of_the_eeg_and_in_the_order_of_its_numbers(table):
    path = table({"EEG 2": EEG[1], "Filtered": EEG[2], "EEG 1": EEG[0]})
    np.testing.assert_array_equal(read(path, rate=250, channels=("O1", "O2")).eeg, EEG[:2])
    assert "Filtered" in described(path, rate=250).warnings[0]
