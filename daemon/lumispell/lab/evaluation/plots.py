"""One picture of an SSVEP evaluation. Needs matplotlib."""

import io
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lumispell.lab.evaluation.ssvep import SsvepScores

_INK, _FAINT = "#c2410c", "#64748b"
_MOST_NUMBERED = 12


def picture(scores: SsvepScores, by_window: Sequence[SsvepScores], title: str, kind: str) -> bytes:
    """The confusion matrix, and accuracy and bit rate against the length of a forced window."""
    figure = Figure(figsize=(11, 3.6), layout="constrained")
    figure.suptitle(title, parse_math=False)
    matrix, accuracy, rate = figure.subplots(1, 3)
    _confusion(matrix, scores)
    seconds = [forced.answers.mean_seconds for forced in by_window]
    trials = min((int(forced.answers.counts.sum()) for forced in by_window), default=0)
    accuracy.plot(seconds, [forced.answers.accuracy for forced in by_window], "o-", color=_INK)
    accuracy.axhline(1 / len(scores.frequencies), color=_FAINT, linestyle=":", label="chance")
    accuracy.set(ylabel=f"Accuracy of a forced choice, in {trials} trials", ylim=(0, 1.03))
    accuracy.legend(frameon=False, loc="lower right")
    rate.plot(seconds, [forced.bits_per_minute for forced in by_window], "o-", color=_INK)
    rate.set(ylabel="Bits a minute, with 1 s between choices", ylim=(0, None))
    for axes in (accuracy, rate):
        axes.set(xlabel="Window (s)", xlim=(0, None))
        axes.spines[["top", "right"]].set_visible(False)
    image = io.BytesIO()
    figure.savefig(image, format=kind, dpi=110)
    return image.getvalue()


def _confusion(axes: Axes, scores: SsvepScores) -> None:
    rows, columns, counts = scores.table()
    shares = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    axes.imshow(shares, cmap="Oranges", vmin=0, vmax=1, aspect="auto")
    axes.set_xticks(range(len(columns)), columns, rotation=90 if len(columns) > 6 else 0)
    axes.set_yticks(range(len(rows)), rows)
    axes.set(xlabel="Answer", ylabel="Looked at")
    if len(columns) <= _MOST_NUMBERED:
        for (row, column), count in np.ndenumerate(counts):
            colour = "white" if shares[row, column] > 0.6 else "black"
            axes.text(column, row, str(count), ha="center", va="center", color=colour)
