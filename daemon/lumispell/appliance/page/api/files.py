"""The page itself: its markup, scripts and texts, and the pieces of a file that it sends."""

import json
from pathlib import Path

from lumispell.appliance.page.http_messages import Request, Response, json_response
from lumispell.appliance.page.routes import Route, Routes
from lumispell.appliance.page.texts import page_texts
from lumispell.language.folders import LANGUAGES

_STATIC = Path(__file__).parents[1] / "static"
_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def add_routes(routes: Routes) -> None:
    def upload(request: Request) -> Response:
        routes.uploads.add_piece(request)
        return json_response({})

    routes.add("POST", "/api/upload", upload)
    texts = json.dumps({code: page_texts(code) for code in LANGUAGES}, ensure_ascii=False)
    files = {
        "/": Response(_document().encode(), "text/html"),
        "/translations.js": Response(f"export default {texts};".encode(), _TYPES[".js"]),
    }
    for file in _STATIC.iterdir():
        if file.suffix in _TYPES:
            files[f"/{file.name}"] = Response(file.read_bytes(), _TYPES[file.suffix])
    for path, response in files.items():
        routes.add("GET", path, _always(response), public=True)


def _document() -> str:
    """The frame with every view in it. The page's own policy lets no script insert markup."""
    views = "".join(file.read_text("utf-8") for file in sorted(_STATIC.glob("*.view.html")))
    return (_STATIC / "index.html").read_text("utf-8").replace("<!-- views -->", views)


def _always(response: Response) -> Route:
    return lambda _: response
