"""Settles the rate of a text recording, and the unit of its times."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.storage.recordings.source import Hints
from lumispell.storage.recordings.text.board_columns import (
    board_named,
)
from lumispell.storage.recordings.text.preamble import stated_rate
from lumispell.storage.recordings.text.sample_rows import SampleRows
from lumispell.storage.recordings.text.timing import (
    UNIX_SECONDS,
    even_rate,
    in_seconds,
    jittered_rate,
    rough_rate,
)
from lumispell.storage.recordings.text.vendors import (
    OPENBCI,
    squeezed,
)
from lumispell.storage.recordings.timestamps import RATE_TOLERANCE, fitted_rate

if TYPE_CHECKING:
    from lumispell.storage.recordings.text.layout import ColumnLayout

_USUAL_RATES = {8: (250, 1000), 16: (125, 1000), 4: (200, 1600)}
"""Of the OpenBCI boards, by their number of channels."""
SLOWEST_INFERRED = 20
"""Hertz. Slower times are more likely in another unit than the times of EEG."""
_TIME_UNITS = {r"ms|msec|millis\w*": 1e-3, r"[uµμ]s|usec|micros\w*": 1e-6, "ns": 1e-9}


def with_rate(layout: ColumnLayout, rows: SampleRows, head: Floats, hints: Hints) -> ColumnLayout:
    """What the file states comes first, then the user's flags, and then what its times show."""
    times = np.zeros(0)
    if (column := layout.timestamp) is not None:
        layout = replace(layout, time_unit=_named_time_unit(layout.names[column]))
        times = rows.head_times(column)[np.isfinite(head[:, layout.eeg or slice(None)]).any(axis=1)]
    rate = stated_rate(rows.preamble) or _rate_in_column(layout, head) or layout.rate or hints.rate
    if layout.vendor.too_slow:
        _check_not_slow(layout, layout.seconds(times))
    rate = rate or _inferred_rate(layout, layout.seconds(times), hints)
    return replace(layout, rate=rate, time_unit=_time_unit(layout, times, rate))


def _rate_in_column(layout: ColumnLayout, head: Floats) -> float | None:
    """OpenViBE 1 gives it in the first row of a column of its own."""
    for name, first in zip(layout.names, head[0].tolist(), strict=True):
        if re.fullmatch(r"(?i)sampl(e|ing)[ _]?(rate|freq\w*)", name) and first > 0:
            return float(first)
    return None


def _check_not_slow(layout: ColumnLayout, seconds: Floats) -> None:
    if (fit := fitted_rate(seconds)) and fit[0] < SLOWEST_INFERRED:
        raise InputError(
            f"it has a row only every {1 / fit[0]:.2g} s, which is too seldom for EEG; "
            f"{layout.vendor.too_slow}"
        )


def _inferred_rate(layout: ColumnLayout, seconds: Floats, hints: Hints) -> float:
    if hints.board:
        return board_named(hints.board).rate
    if (rate := even_rate(seconds)) and rate > SLOWEST_INFERRED:
        return rate
    known = layout.vendor.rates
    rate = jittered_rate(seconds, known)
    is_indexed = (
        layout.counter is not None and squeezed(layout.names[layout.counter]) == "sampleindex"
    )
    if (layout.vendor is OPENBCI or (is_indexed and not rate)) and (rough := rough_rate(seconds)):
        for nominal in _USUAL_RATES.get(len(layout.eeg), ()):
            if abs(rough / nominal - 1) < RATE_TOLERANCE:
                return nominal
    if rate and rate > SLOWEST_INFERRED:
        return rate
    if len(known) == 1:
        return float(known[0])
    guess = jittered_rate(seconds / 1000) if rate else None
    advice = f", which is {guess:g} if its times are in milliseconds" if guess else ""
    raise InputError(f"it does not say its sampling rate; give it with --rate{advice}")


def _named_time_unit(name: str) -> float:
    last = re.split(r"[\W_]+", re.sub(r"([a-z])([A-Z])", r"\1 \2", name).lower().strip(")]"))[-1]
    return next((unit for names, unit in _TIME_UNITS.items() if re.fullmatch(names, last)), 1.0)


def _time_unit(layout: ColumnLayout, times: Floats, rate: float) -> float:
    """The one in which the times agree with the rate. Some files count samples."""
    for unit in (layout.time_unit, 1e-3, 1e-6, 1 / rate):
        fit = fitted_rate(in_seconds(times * unit))
        if fit and abs(fit[0] / rate - 1) < RATE_TOLERANCE:
            return unit
        if (times > UNIX_SECONDS[0]).any():
            break
    return layout.time_unit
