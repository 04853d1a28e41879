"""Describes a recording: its format, channels, faults and events."""

from argparse import ArgumentParser, Namespace
from collections import Counter
from itertools import compress
from pathlib import Path

from lumispell.cli.output import Outcome, ProgressBar, printable
from lumispell.cli.recording_arguments import add_recording_arguments, opened_recording

_MOST_LABELS_SHOWN = 40
"""Kinds of annotation: about a screenful."""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, help="EDF, BDF, XDF, BrainVision, FIF, GDF, EEGLAB or text"
    )
    add_recording_arguments(parser, single=True)


def run(arguments: Namespace) -> Outcome:
    from lumispell.storage.recordings.survey import survey

    with opened_recording(arguments.file, arguments) as source:
        found = survey(source, ProgressBar("Reading"))
    railed = list(compress(source.channels, found.railed))
    flat = list(compress(source.channels, found.flat))
    events = Counter(event.text for event in source.annotations)
    shares = found.railed_share[found.railed]
    rows = {
        "Format": source.format + (f" ({source.vendor})" if source.vendor else ""),
        "Rate": f"{source.rate:g} Hz",
        "Samples": f"{source.stored} ({source.seconds:g} s)",
        "Lost": f"{found.lost} samples" if found.lost else "",
        "Not EEG": ", ".join(source.left_out),
        "Channels": ", ".join(source.channels),
        "Railed": ", ".join(f"{n} ({share:.0%})" for n, share in zip(railed, shares, strict=True)),
        "Flat": ", ".join(flat),
        "Events": str(events.total() or "none"),
    }
    lines = [f"{name:<9} {printable(value)}" for name, value in rows.items() if value]
    shown = sorted(events.most_common(_MOST_LABELS_SHOWN))
    lines += [f"{count:>9} {printable(text)}" for text, count in shown]
    if len(events) > len(shown):
        lines.append(f"{'':>9} and {len(events) - len(shown)} other labels")
    return Outcome(
        "\n".join(lines),
        {
            "format": source.format,
            "vendor": source.vendor,
            "rate": source.rate,
            "channels": source.channels,
            "samples": source.stored,
            "seconds": source.seconds,
            "lost": found.lost,
            "railed": railed,
            "flat": flat,
            "other_signals": source.left_out,
            "events": dict(sorted(events.items())),
            "warnings": source.warnings,
        },
    )
