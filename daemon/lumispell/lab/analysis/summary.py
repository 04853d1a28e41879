"""The main findings, in a few sentences and as JSON."""

import math

import numpy as np

from lumispell.lab.analysis.epochs import REST, UNMARKED
from lumispell.lab.analysis.findings import Findings
from lumispell.lab.analysis.mean_spectra import ALL
from lumispell.lab.analysis.responses import LightResponse
from lumispell.lab.analysis.selection_scores import SelectionScore, best_pair
from lumispell.lab.analysis.tables import electrode_rows, response_rows, score_rows

_BEST_ELECTRODES = 3


def off_in_words(findings: Findings) -> str:
    known = {REST: "rest", UNMARKED: "the unmarked time", None: "the other lights' trials"}
    return known[findings.plan.off]


def summary_text(findings: Findings) -> str:
    return "\n".join(summary_lines(findings))


def summary_lines(findings: Findings) -> list[str]:
    off = off_in_words(findings)
    lines = [_in_words(r, off) for r in findings.responses if r.overall and r.harmonic == 1]
    if not lines:
        counts = [f"{label} ({count})" for label, count in _epoch_counts(findings).items()]
        lines.append(f"Epochs of {findings.plan.seconds:g} s: {', '.join(counts) or 'none'}.")
    if findings.evoked:
        counts = [f"{evoked.label} ({evoked.events})" for evoked in findings.evoked]
        lines.append(f"Mean waveforms after: {', '.join(counts)}.")
    alpha = findings.alpha
    lines.append(f"Alpha frequency: {alpha:.1f} Hz." if alpha else "No clear alpha peak.")
    if findings.snr and len(findings.source.channels) > 1:
        snr, names = findings.mean_snr, findings.source.channels
        best = [index for index in np.argsort(-snr)[:_BEST_ELECTRODES] if np.isfinite(snr[index])]
        lines.append(f"Best SNR: {', '.join(f'{names[at]} ({snr[at]:z.1f} dB)' for at in best)}.")
    lines += [f"Selection with feedback: {_scored(score)}." for score in findings.online[:1]]
    if pair := best_pair(findings.offline):
        lines.append(f"Best pair: {pair.name}, {_scored(pair)}.")
    elif pairs := [score for score in findings.offline if score.targets == 2]:
        lines.append(f"No pair of lights is scored: {pairs[0].doubt}.")
    return lines


def summary_fields(findings: Findings) -> dict[str, object]:
    pair = best_pair(findings.offline)
    return {
        "electrodes": findings.electrodes,
        "epoch_seconds": findings.plan.seconds,
        "epochs": _epoch_counts(findings),
        "off": findings.plan.off,
        "mains": findings.overview.mains,
        "alpha_frequency": findings.alpha,
        "responses": response_rows(findings),
        "snr": electrode_rows(findings),
        "selection": score_rows(findings.online),
        "windows": score_rows(findings.offline),
        "best_pair": pair and pair.name,
        "warnings": [*findings.source.warnings, *findings.warnings],
    }


def _epoch_counts(findings: Findings) -> dict[str, int]:
    spectra = findings.gathered.spectra
    return {label: mean.epochs for (label, stage), mean in spectra.items() if stage == ALL}


def _scored(score: SelectionScore) -> str:
    if not score.answered:
        return "no trial was answered"
    nykopp = f" and Nykopp rate {score.nykopp:.1f}" if math.isfinite(score.nykopp) else ""
    answers = round(score.answered * score.trials)
    right = f"{score.accuracy:.0%} of {answers} answers right in {score.seconds:.2f} s"
    if score.doubt:
        return f"{right}; no bit rate, since {score.doubt}"
    return f"{right}; ITR {score.itr:.1f}{nykopp} bits a minute"


def _in_words(response: LightResponse, off: str) -> str:
    start = f"{response.frequency:g} Hz: "
    if math.isnan(response.low):
        return f"{start}too few epochs to compare with {off}."
    return (
        f"{start}{'above' if response.found else 'not clearly above'} {off}; on − off "
        f"{response.difference:.3g} µV/√Hz (95% {response.low:.3g} to {response.high:.3g}), "
        f"amplitude {response.amplitude:.3g} µV."
    )
