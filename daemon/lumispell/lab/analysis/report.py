"""Writes the findings as one HTML page that needs nothing else, and as CSV beside it."""

import math
from base64 import b64encode
from collections.abc import Sequence
from html import escape
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from lumispell import __version__
from lumispell.core.errors import InputError
from lumispell.lab.analysis.bootstrap import DRAWS, FEWEST_EPOCHS
from lumispell.lab.analysis.findings import Findings
from lumispell.lab.analysis.markup import HEAD, bullets, paragraph, section, shown, table
from lumispell.lab.analysis.responses import LightResponse
from lumispell.lab.analysis.selection_scores import SelectionScore
from lumispell.lab.analysis.summary import off_in_words, summary_lines
from lumispell.lab.analysis.tables import csv_files
from lumispell.storage.durable import write_atomically

REPORT_VERSION = 1

_START = '<!doctype html>\n<html lang="en-GB">\n<meta name="generator" content="Lumispell report '


def check_folder(folder: Path) -> None:
    """An earlier report may be replaced, but a researcher's own tables must not be."""
    try:
        if not folder.exists() or not any(folder.iterdir()):
            return
        with (folder / "report.html").open("rb") as page:
            if page.read(len(_START)) == _START.encode():
                return
    except OSError:
        pass
    raise InputError(f"{folder} holds something other than a report; give a new folder as --output")


def write_report(findings: Findings, name: str, folder: Path) -> tuple[Path, list[Path]]:
    page, tables = folder / "report.html", []
    try:
        write_atomically(page, _page(findings, name).encode(errors="replace"))
        for file, content in csv_files(findings):
            if content:
                write_atomically(folder / file, content)
                tables.append(folder / file)
            else:
                (folder / file).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}; change --output") from error
    return page, tables


def _page(findings: Findings, name: str) -> str:
    plots = _plots(findings)
    source = findings.source
    warnings = [*source.warnings, *findings.warnings]
    parts = [
        f'{_START}{REPORT_VERSION}">\n{HEAD}',
        f"<title>{escape(name)}</title><h1>{escape(name)}</h1>",
        paragraph(
            f"{source.format}, {len(source.channels)} channels at {source.rate:g} Hz, "
            f"{source.seconds / 60:.1f} minutes. Averaged over {', '.join(findings.electrodes)}."
            + (f" Not EEG, and left out: {', '.join(source.left_out)}." if source.left_out else "")
        ),
        bullets(summary_lines(findings)),
        bullets(warnings, "warnings") if warnings else "",
        section("Light on against off", plots.get("effects"), _response_table(findings, 1, 1)),
        section("Harmonics", _response_table(findings, 2, 3)),
        section("Spectra", plots.get("spectra")),
        section("Spectra by sleep stage", plots.get("stages")),
        section("Spectrogram", plots.get("spectrogram")),
        section("Signal to noise by electrode", plots.get("head"), _snr_table(findings)),
        section("Selection with feedback", _score_table(findings.online, "Block", "Latency")),
        section(
            "Selection against window length",
            plots.get("windows"),
            _score_table(findings.offline, "Targets", "Window"),
        ),
        section("Mean waveforms", plots.get("evoked")),
        section("Method", *map(paragraph, _method(findings))),
    ]
    return "\n".join(filter(None, parts)) + "\n</html>\n"


def _plots(findings: Findings) -> dict[str, str]:
    if find_spec("matplotlib") is None:
        findings.warnings.append("the report has no plots; for them, run: pip install matplotlib")
        return {}
    from lumispell.lab.analysis.plots import figures

    return {
        name: f'<img class="{name}" alt="Plot: {name}" '
        f'src="data:image/png;base64,{b64encode(image).decode()}">'
        for name, image in figures(findings)
    }


def _response_table(findings: Findings, lowest: int, highest: int) -> str:
    def row(r: LightResponse) -> list[object]:
        name = f"{r.frequency:g} Hz" + (f" × {r.harmonic}" if r.harmonic > 1 else "")
        known = math.isfinite(r.low)
        return [
            ", ".join(filter(None, (name, r.stage, r.block))),
            f"{r.on_epochs} / {r.off_epochs}",
            r.on,
            r.off,
            r.difference,
            f"{shown(r.low)} to {shown(r.high)}" if known else "–",
            r.amplitude,
            ("yes" if r.found else "no") if known else "–",
        ]

    header = ("Stimulus", "Epochs on / off", "On, µV/√Hz", "Off", "On − off", "95% interval")
    rows = [row(r) for r in findings.responses if lowest <= r.harmonic <= highest]
    return table((*header, "Amplitude, µV", "Above off"), rows)


def _snr_table(findings: Findings) -> str:
    if not findings.snr:
        return ""
    columns = [findings.mean_snr, *findings.snr.values()]
    rows = [
        [findings.source.channels[at], *(f"{snr[at]:z.1f}".replace("nan", "–") for snr in columns)]
        for at in np.argsort(-columns[0])
    ]
    return table(["Electrode", "Mean, dB", *(f"{hertz:g} Hz" for hertz in findings.snr)], rows)


def _score_table(scores: Sequence[SelectionScore], name: str, time: str) -> str:
    header = (name, "Trials", "Answered", "Accuracy", f"{time}, s", "ITR, bits/min", "Nykopp rate")
    rows = [
        [s.name, s.trials, _percent(s.answered), _percent(s.accuracy), s.seconds, s.itr, s.nykopp]
        for s in scores
    ]
    return table(header, rows)


def _percent(share: float) -> str:
    return f"{share:.0%}" if math.isfinite(share) else shown(share)


def _method(findings: Findings) -> list[str]:
    cleaner = findings.cleaner
    notch = f"a notch at {cleaner.mains:g} Hz" if cleaner.mains else "no notch, as no mains shows"
    paragraphs = [
        f"Zero-phase filter from 0.5 to {cleaner.top:.3g} Hz, with {notch}. Epochs of "
        f"{findings.plan.seconds:g} s under a Hann window, padded four times, at "
        f"{cleaner.rate:.6g} samples a second. The amplitude spectral density is the root of each "
        "electrode's mean power over epochs, averaged over electrodes. The alpha frequency is the "
        "8 to 14 Hz peak. The spectrogram is unfiltered."
    ]
    if findings.responses:
        paragraphs.append(
            f"Off is {off_in_words(findings)}. Intervals come from {DRAWS:,} bootstrap draws of "
            f"the epochs, need {FEWEST_EPOCHS} a side, take epochs as independent, and are not "
            "corrected for the number of rows. Muscle raises a whole band, so check that the "
            "spectrum has a peak. The amplitude is that of a sinusoid with the power "
            "that on has beyond off; it is negative where on has less. SNR is the mean power at "
            "the first three harmonics over that of the rest of 5 to 30 Hz, leaving out ±0.3 Hz."
        )
    if findings.online or findings.offline:
        paragraphs.append(
            "Accuracy is of the trials that were answered. ITR is Wolpaw's, and the Nykopp rate is "
            "the capacity of the confusion matrix with its unanswered trials; both are over the "
            "time of flicker alone, and read high with few trials. The Nykopp rate is left out "
            "where guessing would do as well one time in twenty. Windows start with the trial, "
            "and are decoded by plain CCA, which is fitted to nothing. A trial with feedback ends "
            "when it is answered, so it has no part in the spectra."
        )
    return [*paragraphs, f"Made by Lumispell {__version__}."]
