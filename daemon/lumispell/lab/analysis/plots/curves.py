"""The report's line plots: effects of light, mean waveforms, and accuracy against window length."""

import numpy as np
from matplotlib.figure import Figure

from lumispell.lab.analysis.findings import Findings
from lumispell.lab.analysis.plots.style import DENSITY, MOST_PANELS, OFF, ON, WIDTH, panelled

_MOST_ROWS = 40


def effects(findings: Findings) -> Figure | None:
    rows = [r for r in findings.responses if r.harmonic == 1 and np.isfinite(r.difference)]
    rows = rows if len(rows) <= _MOST_ROWS else [row for row in rows if row.overall]
    if not rows:
        return None
    figure, (axes,) = panelled(1, 0.5 + 0.24 * len(rows))
    for place, row in enumerate(rows):
        colour = ON if row.found else OFF
        axes.plot([row.low, row.high], [place, place], color=colour, linewidth=2)
        axes.plot(row.difference, place, "o", color=colour)
    names = [f"{r.frequency:g} Hz, {r.stage or r.block:.30}".removesuffix(", ") for r in rows]
    axes.axvline(0, color="black", linewidth=0.7)
    axes.set_yticks(range(len(rows)), names)
    axes.set(xlabel=f"On − off, {DENSITY}, with its 95% interval", ylim=(len(rows) - 0.5, -0.5))
    return figure


def waveforms(findings: Findings) -> Figure | None:
    if not findings.evoked:
        return None
    figure, (axes,) = panelled(1, 2.8)
    for evoked in findings.evoked:
        axes.plot(evoked.seconds, evoked.microvolts, label=f" {evoked.label:.30} ({evoked.events})")
    axes.axvline(0, color="black", linewidth=0.7)
    axes.set(xlabel="Seconds after the event", ylabel="µV")
    axes.legend()
    return figure


def windows(findings: Findings) -> Figure | None:
    names = list(dict.fromkeys(score.name for score in findings.offline))[:MOST_PANELS]
    if not names:
        return None
    figure = Figure((WIDTH, 3.0), layout="constrained")
    accuracy, rate = figure.subplots(1, 2)
    for name in names:
        scores = [score for score in findings.offline if score.name == name]
        seconds = [score.seconds for score in scores]
        label = f"{name:.28} ({min(score.trials for score in scores)} trials)"
        accuracy.plot(seconds, [score.accuracy for score in scores], "o-", label=label)
        rate.plot(seconds, [score.itr for score in scores], "o-")
    accuracy.set(xlabel="Window, s", ylabel="Accuracy", ylim=(0, 1.03))
    rate.set(xlabel="Window, s", ylabel="ITR, bits a minute", ylim=(0, None))
    accuracy.legend(loc="lower right", ncols=1 + (len(names) > 3))
    return figure
