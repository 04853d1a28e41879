"""`lumispell ctl`: one request to the running speller."""

import json
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from itertools import islice
from pathlib import Path
from typing import Any

from lumispell.appliance.control.client import practice_sessions, replies, request, whole_transcript
from lumispell.cli.output import Outcome
from lumispell.cli.socket_arguments import add_socket_arguments, socket_from
from lumispell.core.errors import InputError
from lumispell.storage.textfile import read_text

_USAGE = """\
status                the state, the text and anything that needs attention
acknowledge-warning   confirm that the seizure warning has been read
acknowledge-call      end a call for help
pause, resume         go dark, and carry on
stop                  go dark and end any calibration or study; stays so until resumed
rest, wake            start or end rest
calibrate             run cued trials for the current profile
teach                 go through the guided words that follow a first calibration
practice [FILE]       copy three sentences, or the lines of a file
practice-stop         end teaching or practice
practice-history      the speed and accuracy of each session
brightness SHARE      from 0.05 to 1
profile [NAME]        switch to a profile, which is made if it is new
phrases [FILE]        list the quick phrases, or replace them with the lines of a file
names [FILE]          the same for names to be predicted
forget                erase what was learnt from confirmed messages
transcript            every confirmed message
follow                print each message as a JSON line when it is confirmed
study PROTOCOL [SUBJECT]
"""
_MOST_VALUES = {"brightness": 1, "profile": 1, "phrases": 1, "names": 1, "practice": 1, "study": 2}


def add_arguments(parser: ArgumentParser) -> None:
    parser.formatter_class, parser.description = RawDescriptionHelpFormatter, _USAGE
    parser.add_argument("command", type=str.lower)
    parser.add_argument("values", nargs="*", metavar="VALUE")
    add_socket_arguments(parser)


def run(arguments: Namespace) -> Outcome:
    command, socket = arguments.command, socket_from(arguments)
    value = _value(command, arguments.values)
    if command == "follow":
        for message in islice(replies(socket, command), 1, None):
            print(json.dumps(message), flush=True)
    if command == "transcript":
        messages = whole_transcript(socket)
        lines = [f"{entry['time']}  {entry['kind']:<7}  {entry['text']}" for entry in messages]
        return Outcome("\n".join(lines), {**request(socket, "status"), "messages": messages})
    if command == "practice-history":
        sessions = practice_sessions(socket)
        lines = list(map(_session_line, sessions)) or ["Nothing has been practised yet."]
        return Outcome("\n".join(lines), {**request(socket, "status"), "sessions": sessions})
    reply = request(socket, command, value)
    if command in ("phrases", "names"):
        return Outcome("\n".join(reply[command]), {**request(socket, "status"), **reply})
    return Outcome(_summary(reply), reply)


def _value(command: str, values: list[str]) -> object:
    if len(values) > _MOST_VALUES.get(command, 0):
        raise InputError(f"too many values for '{command}'; see 'lumispell ctl --help'")
    if not values:
        return None
    if command == "brightness":
        try:
            return float(values[0].replace(",", "."))
        except ValueError:
            return values[0]
    if command in ("phrases", "names", "practice"):
        kind = "text to practise" if command == "practice" else f"list of {command}"
        text = read_text(Path(values[0]), kind, limit=1 << 17)
        return [line for line in text.split("\n") if line.strip()]
    if command == "study":
        path = Path(values[0])
        protocol = str(path.resolve()) if path.is_file() else values[0]
        return {"protocol": protocol, "subject": values[1] if values[1:] else None}
    return values[0]


def _session_line(session: dict[str, Any]) -> str:
    return (
        f"{session['time']}  {session['cpm'] or 0:5.1f} characters a minute, "
        f"{session['accuracy'] or 0:.0%} of {session['selections']} selections right, "
        f"{session['finished']} of {session['lines']} lines"
        + (" (guided)" if session["guided"] else "")
    )


def _summary(status: dict[str, Any]) -> str:
    bad = [
        f"{entry['channel']} ({entry['fault']})" for entry in status["quality"] if entry["fault"]
    ]
    rows = [
        ("state", status["state"]),
        ("calling", status["calling"] and "yes, for help"),
        ("text", status["text"]),
        ("prompt", status["prompt"]),
        ("progress", status["progress"] is not None and f"{status['progress']:.0%}"),
        ("recording", status["recording"].get("path")),
        ("profile", status["profile"] + ("" if status["calibrated"] else " (not calibrated)")),
        ("verdict", status["verdict"] and status["verdict"]["text"]),
        ("check", not status["problem"] and ", ".join(bad)),
        *(("advice", line) for line in status["advice"]),
    ]
    return "\n".join(f"{name + ':':<11}{value}" for name, value in rows if value)
