"""The Bottle application: checks each request, hands it to its route, and words any refusal."""

import re
from collections.abc import Callable, Mapping
from email.message import Message
from functools import partial
from http import HTTPStatus
from typing import Any

import bottle

from lumispell.appliance.control.client import UnreachableError
from lumispell.appliance.page.http_messages import (
    RefusedError,
    Request,
    Response,
    error_response,
    parse_fields,
)
from lumispell.appliance.page.origin_check import OriginCheck
from lumispell.appliance.page.routes import COOKIE, Route, Routes
from lumispell.core.errors import InputError

_TOKEN = re.compile(rf"(?:^|;)\s*{COOKIE}=([\w-]{{1,64}})", re.ASCII)


def make_application(origins: OriginCheck, routes: Routes, on_error: Callable[[], None]) -> Any:
    """Every request is checked, whatever its path. `on_error` runs as an exception is handled."""

    def serve(route: Route) -> Any:
        try:
            response = respond(route, partial(_read, origins, bottle.request))
        except Exception:
            on_error()
            response = error_response(HTTPStatus.INTERNAL_SERVER_ERROR, "the page has a fault")
        content = response.file or response.body
        return bottle.HTTPResponse(content, response.status.value, response.all_headers)

    application = bottle.Bottle()
    application.config["catchall"] = False
    for (method, path), route in routes.table.items():
        application.route(path, method, partial(serve, route))
    application.route("<:re:(?s:.*)>", "ANY", partial(serve, routes.answer))
    return application


def respond(route: Route, read: Callable[[], Request]) -> Response:
    """The route's answer, or the refusal that reading or answering the request came to."""
    try:
        return route(read())
    except RefusedError as refusal:
        return error_response(refusal.status, str(refusal))
    except UnreachableError:
        # Its own words name paths and commands, which an unpaired visitor has no use for.
        return error_response(HTTPStatus.SERVICE_UNAVAILABLE, "the speller does not answer")
    except InputError as error:
        return error_response(HTTPStatus.BAD_REQUEST, str(error))


def checked_request(
    origin: str, method: str, path: str, headers: Message, content: bytes | Mapping[str, str]
) -> Request:
    """`content` is the body of a POST, or the query of a GET."""
    if method == "POST" and headers.get_content_type() != "application/json":
        raise RefusedError(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "send application/json")
    token = _TOKEN.search(str(headers.get("Cookie", "")))
    fields = parse_fields(content) if isinstance(content, bytes) else content
    return Request(method, path, origin, token[1] if token else "", fields)


def _read(origins: OriginCheck, incoming: Any) -> Request:
    method, path, headers = incoming.method, incoming.environ["PATH_INFO"], Message()
    for name in ("Host", "Origin", "Sec-Fetch-Site", "Content-Type", "Cookie"):
        if (value := incoming.headers.raw(name)) is not None:
            headers[name] = value
    origin = origins.admit(method, path, headers, incoming.environ["SERVER_ADDR"])
    query = {name: incoming.query.getunicode(name, "") for name in incoming.query}
    content = incoming.environ["wsgi.input"].read() if method == "POST" else query
    return checked_request(origin, method, path, headers, content)
