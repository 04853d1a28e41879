"""Renaming and deleting a profile, and its backup."""

from datetime import date
from functools import partial

from lumispell.appliance.control import client
from lumispell.appliance.control.protocol import LARGEST_BACKUP
from lumispell.appliance.page.http_messages import (
    Request,
    Response,
    attachment,
    json_response,
    spooled,
)
from lumispell.appliance.page.routes import Routes


def add_routes(routes: Routes) -> None:
    routes.allow("delete-profile")
    routes.forward("/api/rename-profile", "rename-profile")
    routes.uploads.accept("backup", LARGEST_BACKUP)
    routes.add("GET", "/api/backup", partial(_backup, routes))
    routes.add("POST", "/api/restore", partial(_restore, routes))


def _backup(routes: Routes, request: Request) -> Response:
    with spooled() as file:
        name = client.fetch_backup(routes.socket, request.text("profile") or None, file)
    # Not .zip, which Safari would unpack as it arrives.
    return attachment(f"{name}-{date.today()}.lumispell", file, "application/octet-stream")


def _restore(routes: Routes, request: Request) -> Response:
    with routes.uploads.take("backup") as path, path.open("rb") as file:
        return json_response({"profile": client.restore_backup(routes.socket, file)})
