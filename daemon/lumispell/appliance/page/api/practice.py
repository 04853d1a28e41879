"""Teaching and practice: their commands, and the history as a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Mapping
from typing import Any

from lumispell.appliance.control.client import practice_sessions
from lumispell.appliance.page.export import inert, moment
from lumispell.appliance.page.http_messages import Request, Response, attachment
from lumispell.appliance.page.routes import Routes

_TEXTS = ("wanted", "written", "speller")
_NUMBERS = (
    "session", "guided", "finished", "characters", "seconds", "cpm", "selections", "wrong",
    "accuracy", "label_seconds",
)  # fmt: skip


def add_routes(routes: Routes) -> None:
    def export(request: Request) -> Response:
        sessions = practice_sessions(routes.socket)
        table = history_as_csv(entry for session in sessions for entry in session["entries"])
        return attachment("lumispell-practice.csv", table, "text/csv")

    routes.allow("teach", "practice", "practice-stop", "practice-history")
    routes.add("GET", "/api/practice.csv", export)


def history_as_csv(entries: Iterable[Mapping[str, Any]]) -> bytes:
    """One row for each line. No cell can pass for a formula, whichever way the row is split."""
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_ALL)
    writer.writerow([*_TEXTS, "time", *_NUMBERS])
    for entry in entries:
        texts = [entry[name] and inert(entry[name].replace(";", ",")) for name in _TEXTS]
        numbers = ["" if entry[name] is None else f"{entry[name]:g}" for name in _NUMBERS]
        writer.writerow([*texts, moment(entry["time"].replace(";", ",")), *numbers])
    return file.getvalue().encode("utf-8-sig")
