"""Where alerts go, and how one is put to ntfy or to Home Assistant."""

import http.client
import json
import re
import ssl
from contextlib import closing
from dataclasses import asdict, dataclass
from typing import Literal
from urllib.parse import urlsplit

from lumispell.appliance.page.texts import page_text
from lumispell.core.errors import InputError
from lumispell.language.folders import FALLBACK, LANGUAGES
from lumispell.storage.documents import DocumentFormat
from lumispell.storage.toml_tables import build

_TIMEOUT_SECONDS = 8.0
"""For each step of a try. A service that is slower is tried again."""
_PLAIN = re.compile(r"[!-~]{0,500}")
"""What can stand in a request line or a header."""
_TOPIC = re.compile(r"[\w-]{1,64}", re.ASCII)
_NTFY_LOUDEST = 5
_NTFY_TAGS = {"call": "rotating_light", "test": "white_check_mark"}


@dataclass(frozen=True)
class Webhook:
    """The service that carries alerts to a phone. It is off until a carer sets it."""

    service: Literal["off", "ntfy", "home-assistant"] = "off"
    url: str = ""
    token: str = ""
    """For an ntfy topic that is not open to all."""
    words: bool = False
    """An urgent phrase goes along with its call."""
    language: str = FALLBACK
    """The carer's, in which alerts are worded."""

    def __post_init__(self) -> None:
        if self.language not in LANGUAGES:
            raise InputError("there is no such language")
        if not _PLAIN.fullmatch(self.token):
            raise InputError("that is no access token; copy it again")
        if self.service != "off":
            _check_address(self)


WEBHOOK_FORMAT: DocumentFormat[Webhook] = DocumentFormat(
    "webhook", 1, asdict, lambda fields: build(Webhook, fields)
)


def send_alert(webhook: Webhook, event: str, words: str = "") -> None:
    """One try, which follows no redirection. Raises InputError with the cause if it fails."""
    message = page_text(webhook.language, f"alert.{event}")
    if webhook.words and words:
        message = f"{message} {words}"
    address, fields = urlsplit(webhook.url), dict[str, object](title="Lumispell", message=message)
    path, headers = address.path, {"Content-Type": "application/json"}
    if webhook.service == "ntfy":
        # ntfy takes JSON at its root only, with the topic inside.
        root, _, topic = path.rstrip("/").rpartition("/")
        path = f"{root}/"
        tags = [_NTFY_TAGS.get(event, "warning")]
        fields |= {"topic": topic, "priority": _NTFY_LOUDEST, "tags": tags}
        if webhook.token:
            headers["Authorization"] = f"Bearer {webhook.token}"
    else:
        fields["event"] = event
    secure = address.scheme == "https"
    kind = http.client.HTTPSConnection if secure else http.client.HTTPConnection
    try:
        with closing(kind(address.netloc, timeout=_TIMEOUT_SECONDS)) as connection:
            target = f"{path}?{address.query}" if address.query else path
            connection.request("POST", target, json.dumps(fields).encode(), headers)
            status = connection.getresponse().status
    except ssl.SSLCertVerificationError as error:
        raise InputError(
            "the service's certificate is not trusted; check the address, and the speller's date"
        ) from error
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise InputError(
            "the service cannot be reached; check the address, and the speller's network"
        ) from error
    if not 200 <= status < 300:
        remedy = "check the access token" if status in (401, 403) else "check the address"
        raise InputError(f"the service answered with error {status}; {remedy}")


def _check_address(webhook: Webhook) -> None:
    try:
        address = urlsplit(webhook.url)
        usable = address.scheme in ("http", "https") and address.hostname and address.port != 0
    except ValueError:
        usable = False
    if not usable or not _PLAIN.fullmatch(webhook.url):
        raise InputError("that is no web address; begin it with https:// or http://")
    if "@" in address.netloc:
        raise InputError("the address holds a password; give an access token in its place")
    if webhook.service == "ntfy":
        if not _TOPIC.fullmatch(address.path.rstrip("/").rpartition("/")[2]):
            raise InputError("the address names no topic; end it with the topic's name")
    # Home Assistant answers any webhook with success, so a test would not show a wrong one.
    elif not address.path.strip("/") or address.path.rstrip("/").endswith("/api/webhook"):
        raise InputError("the address names no webhook; end it with the webhook's ID")
