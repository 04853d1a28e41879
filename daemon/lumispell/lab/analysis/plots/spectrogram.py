"""The whole recording over time, with its flicker and its sleep stages."""

import numpy as np
from matplotlib.figure import Figure

from lumispell.decoding.annotations import frequency_in
from lumispell.lab.analysis.findings import Findings
from lumispell.lab.analysis.plots.style import OFF, ON, WIDTH
from lumispell.lab.analysis.spectra import LOWEST_HERTZ
from lumispell.storage.recordings.tables.stages import lightest_first


def spectrogram(findings: Findings) -> Figure | None:
    whole = findings.overview
    shown = whole.hertz >= LOWEST_HERTZ
    decibels = 10 * np.log10(np.maximum(whole.power[shown], 1e-30))
    if not np.isfinite(decibels).any():
        return None
    unit, scale = ("minutes", 60) if whole.seconds > 600 else ("seconds", 1)
    figure = Figure((WIDTH, 4.4), layout="constrained")
    heights = [0.25, 4, 1] if findings.stages else [0.25, 4]
    strips = figure.subplots(len(heights), sharex=True, height_ratios=heights)
    lit = [event for event in findings.source.annotations if frequency_in(event.text)]
    strips[0].broken_barh([(e.onset / scale, e.duration / scale) for e in lit], (0, 1), color=ON)
    strips[0].set_yticks([0.5], ["Flicker"])
    strips[0].spines[:].set_visible(False)
    strips[0].tick_params(length=0)
    strips[0].set_visible(bool(lit))
    half = (whole.hertz[1] - whole.hertz[0]) / 2
    extent = (0, whole.seconds / scale, whole.hertz[shown][0] - half, whole.hertz[-1] + half)
    low, high = np.nanpercentile(decibels, [10, 99.7])
    image = strips[1].imshow(
        decibels, origin="lower", aspect="auto", extent=extent, vmin=low, vmax=high
    )
    strips[1].set_ylabel("Hz")
    figure.colorbar(image, ax=strips[1], label="dB re 1 µV²/Hz", pad=0.01)
    order = lightest_first(stage.text for stage in findings.stages)
    for level, name in enumerate(order):
        spans = [(s.onset / scale, s.duration / scale) for s in findings.stages if s.text == name]
        strips[2].broken_barh(spans, (level - 0.3, 0.6), color=OFF)
    if order:
        strips[2].set_yticks(range(len(order)), [name[:12] for name in order])
        strips[2].invert_yaxis()
    strips[-1].set(xlabel=f"Time, {unit}", xlim=extent[:2])
    return figure
