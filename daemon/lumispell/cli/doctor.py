"""`lumispell doctor`: checks the installation and the hardware."""

import logging
import sys
import textwrap
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from lumispell.cli.output import Outcome
from lumispell.storage.config import SERVICE_CONFIG, Config, read_config

if TYPE_CHECKING:
    from lumispell.appliance.doctor.diagnosis import Finding


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--config", type=Path, metavar="FILE", help="the service's if installed, or the defaults"
    )


def run(arguments: Namespace) -> Outcome:
    from lumispell.appliance.detection import with_found_outputs
    from lumispell.appliance.doctor.checks import run_checks
    from lumispell.appliance.doctor.diagnosis import Level
    from lumispell.appliance.resolved_config import resolve_config

    # The devices would log each fault as well, and the findings say it better.
    logging.getLogger("lumispell").addHandler(logging.NullHandler())
    path = arguments.config or (SERVICE_CONFIG if SERVICE_CONFIG.exists() else None)
    resolved = resolve_config(with_found_outputs(read_config(path) if path else Config()))
    if sys.stderr.isatty():
        print("Checking. This can take half a minute, and nothing flickers.", file=sys.stderr)
    findings = list(run_checks(resolved))
    healthy = all(finding.level is not Level.FAILED for finding in findings)
    lines = [f"Config: {path or 'the defaults'}", *map(_describe, findings)]
    fields = {"healthy": healthy, "checks": [asdict(finding) for finding in findings]}
    return Outcome("\n".join(lines), fields, status=0 if healthy else 1)


def _describe(finding: "Finding") -> str:
    head = f"{finding.level:<8} {finding.check:<13} "
    paragraphs = [finding.detail, *([f"> {finding.remedy}"] if finding.remedy else [])]
    lines = [
        line
        for paragraph in paragraphs
        for line in textwrap.wrap(paragraph, 76, break_long_words=False, break_on_hyphens=False)
    ]
    return head + ("\n" + " " * len(head)).join(lines)
