"""The SNR of each electrode, where it sits on the head."""

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Ellipse

from lumispell.lab.analysis.findings import Findings
from lumispell.lab.analysis.plots.style import OFF
from lumispell.lab.analysis.sites import position_of

_CLEAR_DECIBELS = 6.0
"""A judgement of the SNR at which a response is plain."""


def head_map(findings: Findings) -> Figure | None:
    if not findings.snr:
        return None
    sites = [
        (name, position, snr)
        for name, snr in zip(findings.source.channels, findings.mean_snr, strict=True)
        if (position := position_of(name))
    ]
    if not sites:
        return None
    figure = Figure((6.4, 5.4), layout="constrained")
    axes = figure.add_subplot(aspect="equal", xlim=(-1.25, 1.25), ylim=(-1.12, 1.15))
    axes.set_axis_off()
    axes.add_patch(Circle((0, 0), 1, fill=False, color=OFF))
    axes.plot([-0.1, 0, 0.1], [0.995, 1.11, 0.995], color=OFF)
    for side in (-1, 1):
        axes.add_patch(Ellipse((1.04 * side, 0), 0.08, 0.32, fill=False, color=OFF))
    names, positions, values = zip(*sites, strict=True)
    x, y = np.array(positions).T
    colours = matplotlib.colormaps["YlOrRd"].with_extremes(bad="white")
    dots = axes.scatter(x, y, 460, values, cmap=colours, edgecolors=OFF, plotnonfinite=True)
    # A scale fitted to the values alone would paint noise as a strong response.
    dots.set_clim(0, np.nanmax([_CLEAR_DECIBELS, *values]))
    shades = np.asarray(dots.norm(np.array(values)))
    for name, position, shade in zip(names, positions, shades, strict=True):
        ink = "white" if shade > 0.65 else "black"
        short = name.removeprefix("EEG ").split("-")[0][:4]
        axes.annotate(short, position, ha="center", va="center", fontsize=7.5, color=ink)
    figure.colorbar(dots, label="SNR, dB, mean over the frequencies", shrink=0.7)
    return figure
