"""Renaming and deleting a profile, and its backup."""

import tempfile
from datetime import date
from functools import partial

from lumispell.appliance.control import client
from lumispell.appliance.control.protocol import LARGEST_BACKUP
from lumispell.appliance.page.http_messages import Request, Response, attachment, json_response
from lumispell.appliance.page.routes import Routes

_IN_MEMORY_BYTES = 1 << 20
"""A usual backup is smaller, and so can be fetched even when the card takes no more writes."""


def add_routes(routes: Routes) -> None:
    routes.allow("delete-profile")
    routes.forward("/api/rename-profile", "rename-profile")
    routes.uploads.accept("backup", LARGEST_BACKUP)
    routes.add("GET", "/api/backup", partial(_backup, routes))
    routes.add("POST", "/api/restore", partial(_restore, routes))


def _backup(routes: Routes, request: Request) -> Response:
    file = tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115
    name = client.fetch_backup(routes.socket, request.text("profile") or None, file)
    file.seek(0)
    # Not .zip, which Safari would unpack as it arrives.
    return attachment(f"{name}-{date.today()}.lumispell", file, "application/octet-stream")


def _restore(routes: Routes, request: Request) -> Response:
    with routes.uploads.take("backup") as path, path.open("rb") as file:
        return json_response({"profile": client.restore_backup(routes.socket, file)})
