"""Wi-Fi, the clock, shutting down, the box's firmware and upgrades, which root carries out."""

from functools import partial

from lumispell.appliance.admin.client import ask_system, runs_from_image
from lumispell.appliance.page.http_messages import Request, Response, json_response
from lumispell.appliance.page.routes import Routes, flat

_ACTIONS = ("join", "time", "shut-down", "flash", "upload", "upgrade")


def add_routes(routes: Routes) -> None:
    routes.page_status["from_image"] = runs_from_image()
    routes.add("GET", "/api/system", partial(_pass_on, "status"))
    for action in _ACTIONS:
        routes.add("POST", f"/api/system/{action}", partial(_pass_on, action))


def _pass_on(action: str, request: Request) -> Response:
    fields = {name: flat(value) for name, value in request.fields.items()}
    return json_response(ask_system(action, fields))
