"""Setting and testing the webhook, and the thread that watches the speller for it."""

import threading
from dataclasses import asdict
from http import HTTPStatus

from lumispell.appliance.page.alerts import Alerts
from lumispell.appliance.page.http_messages import RefusedError, Request, Response, json_response
from lumispell.appliance.page.paired_devices import until_a_restart
from lumispell.appliance.page.routes import Routes, flat
from lumispell.appliance.page.webhook import WEBHOOK_FORMAT, Webhook, send_alert
from lumispell.core.errors import InputError
from lumispell.storage.documents import Persisted
from lumispell.storage.toml_tables import build

_WATCH_SECONDS = 1.0
"""The most that looking adds to the time in which a call reaches a phone."""


def add_routes(routes: Routes) -> None:
    alerts = _AlertRoutes(routes)
    routes.add("GET", "/api/webhook", alerts.describe)
    routes.add("POST", "/api/webhook", alerts.change)
    routes.add("POST", "/api/webhook/test", alerts.test)
    routes.background.append(alerts.watch)


class _AlertRoutes:
    def __init__(self, routes: Routes) -> None:
        self._routes = routes
        path = routes.folder and routes.folder / "webhook.json"
        self._webhook = Persisted(path, WEBHOOK_FORMAT, Webhook())
        self._lock = threading.Lock()
        self._begin_afresh()
        if self._webhook.damaged:
            routes.page_status["webhook_fault"] = "its settings were lost; set them again"

    def describe(self, request: Request, warning: str = "") -> Response:
        """The token is never given back."""
        fields = asdict(self._webhook.value)
        fields["has_token"] = bool(fields.pop("token"))
        return json_response({**fields, "warning": warning})

    def change(self, request: Request) -> Response:
        given = {name: flat(value) for name, value in request.fields.items()}
        given |= {name: request.text(name).strip() for name in ("url", "token") if name in given}
        with self._lock:
            before = self._webhook.value
            # A token must not go to any other server than the one that it was given for.
            moved = _server_of(str(given.get("url", before.url))) != _server_of(before.url)
            kept = asdict(before) | ({"token": ""} if moved else {})
            self._webhook.set(build(Webhook, kept | given))
            self._begin_afresh()
            try:
                self._webhook.save()
            except OSError as error:
                return self.describe(request, until_a_restart(error))
        return self.describe(request)

    def test(self, request: Request) -> Response:
        if self._webhook.value.service == "off":
            raise InputError("alerts are off; choose a service first")
        try:
            send_alert(self._webhook.value, "test")
        except InputError as error:
            raise RefusedError(HTTPStatus.BAD_GATEWAY, str(error)) from error
        return json_response({})

    def watch(self, stopping: threading.Event) -> None:
        while not stopping.wait(_WATCH_SECONDS):
            if self._webhook.value.service == "off":
                continue
            try:
                status = self._routes.status()
            except InputError:
                status = None
            self._alerts.follow(status)
            self._routes.page_status["webhook_fault"] = self._alerts.fault

    def _begin_afresh(self) -> None:
        webhook = self._webhook.value
        self._alerts = Alerts(lambda event, words: send_alert(webhook, event, words))
        self._routes.page_status["webhook_fault"] = ""


def _server_of(url: str) -> list[str]:
    return url.split("/")[:3]
