"""The report's plots, as PNG. Needs matplotlib."""

import io
import warnings
from collections.abc import Callable, Iterator

import matplotlib
from matplotlib.figure import Figure

from lumispell.lab.analysis.findings import Findings
from lumispell.lab.analysis.plots import curves, densities, head_map, spectrogram
from lumispell.lab.analysis.plots.style import STYLE


def figures(findings: Findings) -> Iterator[tuple[str, bytes]]:
    """Each plot that applies, by name."""
    drawings: dict[str, Callable[[Findings], Figure | None]] = {
        "effects": curves.effects,
        "spectra": densities.spectra,
        "stages": densities.stage_spectra,
        "spectrogram": spectrogram.spectrogram,
        "head": head_map.head_map,
        "windows": curves.windows,
        "evoked": curves.waveforms,
    }
    for name, draw in drawings.items():
        with matplotlib.rc_context(STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
            # Such as that the font lacks a label's script; the tables still show it.
            warnings.simplefilter("ignore")
            figure = draw(findings)
            if figure is not None:
                image = io.BytesIO()
                figure.savefig(image, format="png", dpi=130, metadata={"Software": None})
                figure.clear()
                yield name, image.getvalue()
