"""The settings, the ways in, and the checks of the kit."""

from lumispell.appliance.page.http_messages import Request, Response, json_response
from lumispell.appliance.page.routes import Routes


def add_routes(routes: Routes) -> None:
    def choose_way_in(request: Request) -> Response:
        return json_response(routes.ask("way-in", request.text("name")))

    routes.allow("doctor")
    routes.add("GET", "/api/settings", lambda _: json_response(routes.ask("settings")))
    routes.forward("/api/settings", "settings")
    routes.add("GET", "/api/ways-in", lambda _: json_response(routes.ask("way-in")))
    routes.add("POST", "/api/ways-in", choose_way_in)
