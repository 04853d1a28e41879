"""The findings as tables, and those as CSV."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from dataclasses import asdict

import numpy as np

from lumispell.lab.analysis.findings import Findings
from lumispell.lab.analysis.selection_scores import SelectionScore

Table = list[dict[str, object]]


def response_rows(findings: Findings) -> Table:
    return [{**asdict(response), "found": response.found} for response in findings.responses]


def electrode_rows(findings: Findings) -> Table:
    return [
        {"electrode": name, "frequency": frequency, "snr_db": float(snr[index])}
        for index, name in enumerate(findings.source.channels)
        for frequency, snr in findings.snr.items()
    ]


def score_rows(scores: Sequence[SelectionScore]) -> Table:
    return [{k: v for k, v in asdict(score).items() if k != "doubt"} for score in scores]


def csv_files(findings: Findings) -> Iterable[tuple[str, bytes]]:
    """Every table, with nothing in it where it does not apply."""
    yield "responses.csv", _as_csv(response_rows(findings))
    yield "spectra.csv", _as_csv(_spectrum_rows(findings))
    yield "epochs.csv", _as_csv(_epoch_rows(findings))
    yield "electrodes.csv", _as_csv(electrode_rows(findings))
    yield "selection.csv", _as_csv(score_rows(findings.online))
    yield "windows.csv", _as_csv(score_rows(findings.offline))
    yield "evoked.csv", _as_csv(_evoked_rows(findings))


def _spectrum_rows(findings: Findings) -> Iterable[dict[str, object]]:
    for label, stage in findings.gathered.spectra:
        density = findings.density(label, stage).tolist()
        for hertz, value in zip(findings.gathered.hertz.tolist(), density, strict=True):
            yield {"condition": label, "stage": stage, "hertz": hertz, "asd": value}


def _epoch_rows(findings: Findings) -> Iterable[dict[str, object]]:
    gathered = findings.gathered
    columns = [f"asd_at_{hertz:g}" for hertz in gathered.probes]
    for epoch, power in zip(gathered.epochs, gathered.power, strict=True):
        densities = dict(zip(columns, np.sqrt(power).mean(axis=0).tolist(), strict=True))
        where = {"onset": epoch.onset, "condition": epoch.label}
        yield {**where, "stage": epoch.stage, "block": epoch.block, **densities}


def _evoked_rows(findings: Findings) -> Iterable[dict[str, object]]:
    for evoked in findings.evoked:
        for seconds, value in zip(evoked.seconds.tolist(), evoked.microvolts.tolist(), strict=True):
            yield {"event": evoked.label, "seconds": seconds, "microvolts": value}


def _as_csv(rows: Iterable[dict[str, object]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for number, row in enumerate(rows):
        if number == 0:
            writer.writerow(row)
        writer.writerow(map(_cell, row.values()))
    return text.getvalue().encode(errors="replace")


def _cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.8g}" if math.isfinite(value) else ""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value  # A spreadsheet would run it as a formula.
    return value
