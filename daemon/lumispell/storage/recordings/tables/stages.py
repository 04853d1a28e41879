"""Sleep stages as a researcher supplies them: a table, a plain list, or an EDF+ hypnogram."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain
from pathlib import Path

from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation
from lumispell.storage.recordings.edf.header import BDF_START, EDF_START
from lumispell.storage.recordings.edf.reading import read_edf_annotations
from lumispell.storage.recordings.tables.events import ONSETS, TIMES, duration_in
from lumispell.storage.recordings.tables.rows import (
    LARGEST_TABLE,
    Row,
    first_of,
    rows_of,
    split_rows,
)
from lumispell.storage.textfile import open_input, read_text

EPOCH_SECONDS = 30.0
"""Sleep is scored in epochs of this length by convention."""

_STAGES = ("stage", "sleep stage", "stages", "hypnogram", "score", "label", "description",
           "trial type", "annotation", "event")  # fmt: skip
_EPOCHS = ("epoch", "epoch number", "epoch no")
_SAME_AS = {
    "w": "W", "wake": "W", "awake": "W", "r": "REM", "rem": "REM", "mt": "movement",
    "movement": "movement", "movement time": "movement",
    **dict.fromkeys(("?", "", "-", "-1", "-2", "u", "uns", "unscored", "n/a", "na", "nan"), ""),
}  # fmt: skip
_ORDER = ("W", "REM", "N1", "S1", "N2", "S2", "N3", "S3", "N4", "S4")
_PREFIX = re.compile(r"(?i)(sleep[ _])?stage[ _]?")


def read_stages(path: Path) -> list[Annotation]:
    """Scored stretches in order of time. Unscored ones are left out."""
    with open_input(path, "stage table", LARGEST_TABLE) as file:
        is_edf = file.read(8) in (EDF_START, BDF_START) and b"\n" not in file.read(248)
        text = "" if is_edf else read_text(path, "stage table", LARGEST_TABLE)
        try:
            stages = stages_among(read_edf_annotations(file)) if is_edf else _from_text(text)
            if not stages:
                raise InputError("it scores no stage; give the columns onset,duration,stage")
        except InputError as error:
            raise InputError(f"the stage table {path}: {error}") from error
    return stages


def stages_among(annotations: Iterable[Annotation]) -> list[Annotation]:
    """Those that read like `Sleep stage N2`."""
    scored = [event for event in annotations if _PREFIX.match(event.text)]
    return _tidied([replace(e, duration=e.duration or EPOCH_SECONDS) for e in scored])


def lightest_first(names: Iterable[str]) -> list[str]:
    """Each stage once, as on a hypnogram."""
    given = set(filter(None, names))
    return [name for name in _ORDER if name in given] + sorted(given - set(_ORDER))


def _from_text(text: str) -> list[Annotation]:
    rows = rows_of(text, _is_header, TIMES + _EPOCHS)
    if rows is None:
        return _tidied(_from_list(text))
    first = next(rows, None)
    if first is None:
        return []
    read = _by_onset if first_of(ONSETS, first.cells) else _by_epoch
    return _tidied(read(chain([first], rows)))


def _by_epoch(rows: Iterable[Row]) -> list[Annotation]:
    scored = [(row.number(first_of(_EPOCHS, row.cells) or "epoch"), _stage_in(row)) for row in rows]
    first = 0 if min(scored)[0] == 0 else 1
    return [Annotation(EPOCH_SECONDS * (at - first), EPOCH_SECONDS, name) for at, name in scored]


def _by_onset(rows: Iterable[Row]) -> list[Annotation]:
    """A stage with no duration lasts until the next."""
    stages = []
    for row in rows:
        onset = row.number(first_of(ONSETS, row.cells) or "onset")
        stages.append(Annotation(onset, duration_in(row, onset) or 0.0, _stage_in(row)))
    stages.sort(key=lambda stage: stage.onset)
    ends = [*(stage.onset for stage in stages[1:]), stages[-1].onset + EPOCH_SECONDS]
    return [
        replace(stage, duration=stage.duration or end - stage.onset)
        for stage, end in zip(stages, ends, strict=True)
    ]


def _is_header(names: list[str]) -> bool:
    return bool(first_of(_STAGES, names) and first_of(ONSETS + _EPOCHS, names))


def _stage_in(row: Row) -> str:
    return row.text(first_of(_STAGES, row.cells))


def _from_list(text: str) -> list[Annotation]:
    """One stage a line for each 30 s, below any lines of heading."""
    stages: list[str] = []
    for line, cells in split_rows(text.replace(";", ",").replace("\t", ","), ","):
        cells = [cell for cell in cells if cell]
        if len(cells) == 1 and _known(cells[0]) is not None and cells[0].lower() != "stage":
            stages.append(cells[0])
        elif stages or _known(cells[-1]) or cells[-1].lower() in ONSETS + _EPOCHS:
            raise InputError(
                f"line {line} is not one sleep stage; give one a line (W, N1, N2, N3, REM), or "
                "start the table with the line onset,duration,stage"
            )
    return [Annotation(EPOCH_SECONDS * at, EPOCH_SECONDS, name) for at, name in enumerate(stages)]


def _known(written: str) -> str | None:
    """The usual spelling of a stage. Bare numbers stay, since scoring systems disagree on them."""
    name = _PREFIX.sub("", written, count=1).strip().lower().removesuffix(".0")
    if found := re.fullmatch(r"(n|s|nrem) ?([1-4])|([0-9])", name):
        return found[3] or found[1][0].upper() + found[2]
    return _SAME_AS.get(name)


def _tidied(stages: Iterable[Annotation]) -> list[Annotation]:
    named = []
    for stage in stages:
        name = _known(stage.text)
        if name != "":
            named.append(replace(stage, text=name or stage.text.lower()))
    return sorted(named, key=lambda stage: stage.onset)
