"""`lumispell ctl`: one request to the running speller."""

import io
import json
import sys
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from itertools import islice
from pathlib import Path
from typing import Any

from lumispell.appliance.control.client import (
    fetch_backup,
    practice_sessions,
    replies,
    request,
    restore_backup,
    whole_transcript,
)
from lumispell.cli.output import Outcome, printable
from lumispell.cli.socket_arguments import add_socket_arguments, socket_from
from lumispell.core.errors import InputError
from lumispell.storage.durable import write_atomically
from lumispell.storage.settings import declared_settings
from lumispell.storage.textfile import read_text

_USAGE = """\
status                the state, the text and anything that needs attention
acknowledge-warning   confirm that the seizure warning has been read
acknowledge-call      end a call for help
acknowledge-alarm     silence the alarm that the person cannot call
headset-off, headset-on
                      say that the headset is off on purpose, and that it no longer is
ask [TEXT [ANSWER…]]  put a question to the person, or take it back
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
rename-profile NAME NEW, delete-profile NAME
backup FILE [NAME]    write a profile, or the one in use, to a new file
restore FILE          add a backup as a profile
settings [KEY [VALUE]]
                      list the settings, set one, or put it back to the config's value
way-in [NAME]         list the ways in, or choose one
phrases [FILE]        list the quick phrases, or replace them with the lines of a file
phrasebook [FILE]     the same, with "# Category" lines, and "!" before an urgent phrase
names [FILE]          the same for names to be predicted
forget                erase what was learnt from confirmed messages
transcript            every confirmed message
follow                print each message as a JSON line when it is confirmed
study PROTOCOL [SUBJECT]
"""
_LISTS = ("phrases", "phrasebook", "names")
_MOST_VALUES = {
    **dict.fromkeys((*_LISTS, "brightness", "profile", "practice", "way-in"), 1),
    "delete-profile": 1, "rename-profile": 2, "backup": 2, "restore": 1, "settings": 2, "study": 2,
    "ask": 100,
}  # fmt: skip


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
    if command in ("backup", "restore"):
        name = _transfer(socket, command, arguments.values)
        return Outcome(name, {**request(socket, "status"), "name": name})
    reply = request(socket, command, value)
    if "state" in reply:
        return Outcome(_summary(reply), reply)
    for warning in reply.get("warnings", ()):
        print(f"lumispell: {printable(warning)}", file=sys.stderr)
    return Outcome("\n".join(_listing(command, reply)), {**request(socket, "status"), **reply})


def _transfer(socket: Path, command: str, values: list[str]) -> str:
    """Gives the profile's name."""
    if not values:
        raise InputError(f"name the file to {command.replace('backup', 'write')}")
    path = Path(values[0])
    try:
        if command == "restore":
            with path.open("rb") as file:
                return restore_backup(socket, file)
        if path.exists():
            raise InputError(f"{path} is there already; name a new file")
        backup = io.BytesIO()
        name = fetch_backup(socket, values[1] if values[1:] else None, backup)
        write_atomically(path, backup.getvalue())
    except OSError as error:
        raise InputError(f"cannot use {path}: {error.strerror}; name another file") from error
    return name


def _listing(command: str, reply: dict[str, Any]) -> list[str]:
    if command == "settings":
        return [f"{item['key']} = {json.dumps(item['value'])}" for item in reply["settings"]]
    if command == "way-in":
        names = [way["name"] for way in reply["ways"]]
        return [f"{name} (in use)" if name == reply["in_use"] else name for name in names]
    if command == "doctor":
        return [f"{item['level']:<8} {item['check']}: {item['detail']}" for item in reply["checks"]]
    return list(reply.get(command, ()))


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
    if command == "ask":
        return {"text": values[0], "answers": values[1:]}
    if command == "rename-profile":
        return dict(zip(("name", "to"), values, strict=False))
    if command == "settings":
        is_list = getattr(declared_settings().get(values[0]), "kind", None) is tuple
        value = values[1] if values[1:] else None
        return {
            values[0]: [item.strip() for item in value.split(",")] if value and is_list else value
        }
    if command in (*_LISTS, "practice"):
        kind = (
            "text to practise"
            if command == "practice"
            else f"list of {command.replace('book', 's')}"
        )
        text = read_text(Path(values[0]), kind, limit=1 << 17)
        # A list keeps its blank lines, so that an error names the right one.
        return [line for line in text.split("\n") if line.strip() or command in _LISTS]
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
