"""A request to the page, and its response."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from http import HTTPStatus


class RefusedError(Exception):
    """Turns a request down with a status.

    The message is one line, for the carer.
    """

    def __init__(self, status: HTTPStatus, message: str) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Request:
    """A request that has passed the checks on its origin, as a route sees it."""

    method: str
    path: str
    origin: str
    """Such as `http://lumispell.local:8737`: how the browser reached the page."""
    token: str = ""
    fields: Mapping[str, object] = field(default_factory=dict)

    def text(self, name: str) -> str:
        value = self.fields.get(name)
        return value if isinstance(value, str) else ""


@dataclass(frozen=True)
class Response:
    """What a route answers."""

    body: bytes
    content_type: str = "application/json"
    status: HTTPStatus = HTTPStatus.OK
    headers: Mapping[str, str] = field(default_factory=dict)


def json_response(fields: Mapping[str, object], status: HTTPStatus = HTTPStatus.OK) -> Response:
    return Response(json.dumps(fields).encode(), status=status)


def parse_fields(body: bytes) -> dict[str, object]:
    try:
        fields = json.loads(body)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise RefusedError(HTTPStatus.BAD_REQUEST, "the request must be one JSON object")
    return fields
