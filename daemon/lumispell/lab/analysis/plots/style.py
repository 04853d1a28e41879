"""What the plots have in common."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

STYLE = {
    # A label from a recording is text, never a formula.
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "font.size": 9,
    "legend.frameon": False,
    "lines.linewidth": 1.1,
}
WIDTH = 9.0
"""Inches."""
ON, OFF = "#c2410c", "#64748b"
DENSITY = "µV/√Hz"
MOST_PANELS = 16


def panelled(count: int, height: float = 2.1) -> tuple[Figure, list[Axes]]:
    columns = 1 if count <= 3 else 2
    rows = -(-count // columns)
    figure = Figure((WIDTH, 0.5 + height * rows), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, place + 1) for place in range(count)]
