"""The speller's status, its simple commands, and its transcript."""

from functools import partial
from http import HTTPStatus

from lumispell.appliance.control import client
from lumispell.appliance.page.export import write_csv, write_text
from lumispell.appliance.page.http_messages import (
    RefusedError,
    Request,
    Response,
    attachment,
    json_response,
    spooled,
)
from lumispell.appliance.page.routes import Routes, discreet, flat

# Not `study`, which opens files by path, nor `pairing` and `follow`.
_COMMANDS = (
    "acknowledge-warning", "acknowledge-call", "pause", "resume", "stop", "rest", "wake",
    "calibrate", "brightness", "profile", "phrases", "names", "forget", "transcript",
    "acknowledge-alarm", "headset-off", "headset-on", "phrasebook",
)  # fmt: skip


def add_routes(routes: Routes) -> None:
    routes.allow(*_COMMANDS)
    routes.add("GET", "/api/status", partial(_status, routes))
    routes.forward("/api/question", "ask")
    routes.add("POST", "/api/command", partial(_command, routes))
    routes.add("GET", "/api/transcript.csv", partial(_export, routes))
    routes.add("GET", "/api/transcript.txt", partial(_export, routes))


def _status(routes: Routes, request: Request) -> Response:
    status = routes.status()
    # With no display, the tablet beside the lights is the person's own screen.
    is_their_screen = request.text("view") == "labels" and "display" not in status["devices"]
    return json_response((status if is_their_screen else discreet(status)) | routes.page_status)


def _command(routes: Routes, request: Request) -> Response:
    command = request.text("command")
    if command not in routes.commands:
        known = ", ".join(routes.commands)
        raise RefusedError(HTTPStatus.BAD_REQUEST, f"the page takes only: {known}")
    return json_response(routes.ask(command, flat(request.fields.get("value"))))


def _export(routes: Routes, request: Request) -> Response:
    name = request.path.rpartition("/")[2]
    write, kind = (write_csv, "text/csv") if name.endswith("csv") else (write_text, "text/plain")
    with spooled() as file:
        write(client.transcript(routes.socket), file)
    return attachment(f"lumispell-{name}", file, kind)
