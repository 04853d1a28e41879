"""`lumispell study`: run a protocol, or analyse a recording."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lumispell.cli.output import Outcome, ProgressBar, warn
from lumispell.cli.recording_arguments import (
    add_recording_arguments,
    names,
    number_within,
    opened_recording,
)
from lumispell.core.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    from lumispell.storage.protocols import packaged_protocols

    actions = parser.add_subparsers(dest="action", required=True, metavar="run|analyse")
    running = actions.add_parser("run", help="run a protocol, and record it")
    running.add_argument(
        "protocol", help=f"a TOML file, or one of: {', '.join(packaged_protocols())}"
    )
    running.add_argument("--config", type=Path, metavar="FILE", help="the headset and lights")
    running.add_argument("--subject", metavar="NAME", help="by default, the current profile")
    running.add_argument("--dry-run", action="store_true", help="only print the timeline")
    analysing = actions.add_parser("analyse", aliases=["analyze"], help="report on a recording")
    analysing.add_argument("recording", type=Path)
    analysing.add_argument(
        "--output", type=Path, metavar="FOLDER", help="by default NAME_report, in this folder"
    )
    analysing.add_argument("--stages", type=Path, metavar="TABLE", help="scored sleep stages")
    analysing.add_argument(
        "--electrodes", type=names, default=(), metavar="O1,Oz,O2", help="the ones to average"
    )
    analysing.add_argument(
        "--epoch",
        type=number_within(0.5, 120),
        metavar="S",
        help="by default 30, or the length of a trial if that is shorter",
    )
    add_recording_arguments(analysing, single=True)


def run(arguments: Namespace) -> Outcome:
    if arguments.action != "run":
        return _analyse(arguments)
    return _dry_run(arguments.protocol) if arguments.dry_run else _run_live(arguments)


def _dry_run(name: str) -> Outcome:
    from lumispell.storage.protocols import read_protocol
    from lumispell.storage.protocols.schedule import clock_time, schedule_of

    protocol = read_protocol(name)
    entries = schedule_of(protocol)
    seconds = entries[-1].start + entries[-1].seconds
    width = max(len(entry.block) for entry in entries)
    lines = [f"{protocol.name}: {protocol.description}".removesuffix(": "), ""]
    lines += [f"{clock_time(e.start)}  {e.block:<{width}}  {e.description}" for e in entries]
    lines.append(f"{clock_time(seconds)}  the end, at the latest and not counting waits")
    timeline = [vars(entry) for entry in entries]
    return Outcome(
        "\n".join(lines), {"name": protocol.name, "seconds": seconds, "timeline": timeline}
    )


def _run_live(arguments: Namespace) -> Outcome:
    from lumispell.appliance.daemon import serve
    from lumispell.cli.console_reporter import ConsoleReporter
    from lumispell.core.tick import Command
    from lumispell.storage.protocols import read_protocol
    from lumispell.storage.recordings.sidecar import seconds_lost
    from lumispell.storage.recordings.writer_thread import finish_writing

    read_protocol(arguments.protocol)
    if arguments.config is None:
        raise InputError("give --config FILE to run the study, or --dry-run to see its timeline")
    order = Command("study", {"protocol": arguments.protocol, "subject": arguments.subject})
    ending = serve(arguments.config, order, [ConsoleReporter("study")])
    finish_writing()
    path = ending.recording if ending.recording and ending.recording.exists() else None
    lost = seconds_lost(path) if path else None
    lines = ["The study is complete." if ending.finished else "The study was stopped early."]
    lines.append(f"Its recording is {path}" if path else "Nothing was recorded.")
    if path and lost is None:
        lines.append("The end of it could not be written; check the room on the card.")
    elif lost:
        lines.append(f"{lost:.3g} s of samples were lost, and are marked as gaps.")
    return Outcome(
        "\n".join(lines),
        {"finished": ending.finished, "recording": path and str(path), "seconds_lost": lost},
        status=0 if ending.finished and lost is not None else 1,
    )


def _analyse(arguments: Namespace) -> Outcome:
    from lumispell.lab.analysis.findings import AnalysisOptions, analyse
    from lumispell.lab.analysis.report import check_folder, write_report
    from lumispell.lab.analysis.summary import summary_fields, summary_text
    from lumispell.storage.recordings.sidecar import read_clocks
    from lumispell.storage.recordings.tables.stages import read_stages

    path: Path = arguments.recording
    folder = arguments.output or Path(f"{path.stem}_report")
    check_folder(folder)
    stages = read_stages(arguments.stages) if arguments.stages else None
    progress = ProgressBar("Analysing")
    with opened_recording(path, arguments) as source:
        choices = AnalysisOptions(stages, arguments.electrodes, arguments.epoch)
        findings = analyse(source, read_clocks(path, source), choices, lambda s: progress(0.9 * s))
        report, tables = write_report(findings, path.name, folder)
        progress(1)
    for warning in findings.warnings:
        warn(warning)
    return Outcome(
        f"{summary_text(findings)}\nThe report is {report}",
        {**summary_fields(findings), "report": str(report), "tables": list(map(str, tables))},
    )
