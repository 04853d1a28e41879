"""Amplitude spectral densities, by condition and by sleep stage."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from lumispell.lab.analysis.findings import Findings
from lumispell.lab.analysis.mean_spectra import ALL
from lumispell.lab.analysis.plots.style import DENSITY, MOST_PANELS, OFF, ON, panelled
from lumispell.lab.analysis.spectra import HARMONICS, LOWEST_HERTZ, USUAL_TOP_HERTZ
from lumispell.storage.recordings.tables.stages import lightest_first


def _draw_density(
    axes: Axes, findings: Findings, label: str, stage: str, colour: str | None
) -> None:
    if (label, stage) in findings.gathered.spectra:
        shown = findings.gathered.hertz >= LOWEST_HERTZ
        name = f"{label:.30} ({findings.gathered.spectra[label, stage].epochs} epochs)"
        density = findings.density(label, stage)[shown]
        axes.plot(
            findings.gathered.hertz[shown],
            density,
            color=colour,
            label=f" {name}",
            zorder=2 + (colour == OFF),
        )
    axes.set(xlabel="Hz", ylabel=DENSITY, xlim=(0, findings.cleaner.top), yscale="log")


def _finish_density(axes: Axes) -> None:
    """The notch would otherwise take up most of the height."""
    values = np.concatenate([np.asarray(line.get_ydata(), float) for line in axes.get_lines()])
    values = values[values > 0]
    if len(values):
        axes.set_ylim(0.6 * np.percentile(values, 8), 1.5 * values.max())
    low, high = axes.get_ylim()
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 500 * low else (1,)))
    axes.yaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_minor_formatter("")
    axes.legend(loc="upper right")


def spectra(findings: Findings) -> Figure | None:
    plan = findings.plan
    labels = [label for label, stage in findings.gathered.spectra if stage == ALL]
    lit = [label for label in plan.frequencies if label in labels][:MOST_PANELS]
    others = [label for label in labels if label not in plan.frequencies]
    mixed = bool(others) and not (lit and others == [plan.off])
    if not labels:
        return None
    figure, panels = panelled(len(lit) + mixed, 2.1 if len(lit) > 1 else 3.0)
    for axes, label in zip(panels, lit, strict=False):
        _draw_density(axes, findings, plan.off or "", ALL, OFF)
        _draw_density(axes, findings, label, ALL, ON)
        _finish_density(axes)
        reach = max(USUAL_TOP_HERTZ, HARMONICS[-1] * plan.frequencies[label] + 3)
        axes.set_xlim(0, min(reach, findings.cleaner.top))
        for harmonic in HARMONICS:
            axes.axvline(harmonic * plan.frequencies[label], color="#e2e8f0", zorder=0, linewidth=4)
    if mixed:
        for label in others:
            _draw_density(panels[-1], findings, label, ALL, None)
        _finish_density(panels[-1])
    return figure


def stage_spectra(findings: Findings) -> Figure | None:
    conditions, plan = list(findings.gathered.spectra), findings.plan
    stages = lightest_first(stage for _, stage in conditions)
    if not stages:
        return None
    figure, panels = panelled(len(stages))
    for axes, stage in zip(panels, stages, strict=True):
        for label in [label for label, of in conditions if of == stage]:
            lone = label in plan.frequencies and len(plan.frequencies) == 1
            _draw_density(
                axes, findings, label, stage, OFF if label == plan.off else ON if lone else None
            )
        _finish_density(axes)
        axes.set_title(f"Stage {stage:.30}", loc="left")
    return figure
