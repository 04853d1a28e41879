"""What a reader should know before trusting the findings."""

import re
from collections.abc import Sequence
from itertools import compress

from lumispell.core.signals import Annotation
from lumispell.lab.analysis.epochs import EpochPlan
from lumispell.lab.analysis.mean_spectra import ConditionSpectra
from lumispell.lab.analysis.responses import LightResponse
from lumispell.storage.recordings.sidecar import Clocks
from lumispell.storage.recordings.source import Source
from lumispell.storage.recordings.survey import Survey

_NOT_FLICKER = re.compile(r"(?i)(non.?)?target|imagery")


def cautions(
    source: Source,
    clocks: Clocks,
    faults: Survey,
    plan: EpochPlan,
    gathered: ConditionSpectra,
    stages: Sequence[Annotation],
    found: list[LightResponse],
) -> list[str]:
    warnings = [clocks.warning] if clocks.warning else []
    if bad := list(compress(source.channels, faults.railed | faults.flat)):
        warnings.append(f"railed or flat: {', '.join(bad)}")
    if dropped := len(plan.epochs) - len(gathered.epochs):
        warnings.append(f"{dropped} of {len(plan.epochs)} epochs were left out for gaps or railing")
    if not plan.frequencies and not any(_NOT_FLICKER.match(a.text) for a in source.annotations):
        warnings.append("no event says a frequency; name flicker with --label 'CODE=ssvep 13'")
    measured = {response.frequency for response in found}
    if missed := [f"{f:g}" for f in plan.frequencies.values() if f not in measured]:
        warnings.append(
            f"{', '.join(missed)} Hz: no usable epoch, or beyond what the rate can show"
        )
    if stages and (unscored := sum(not epoch.stage for epoch in gathered.epochs)):
        warnings.append(f"{unscored} of {len(gathered.epochs)} epochs have no sleep stage")
    if stages and stages[-1].onset > source.seconds + plan.seconds:
        warnings.append("the stages run past the end of the recording; check that they are its own")
    return warnings
