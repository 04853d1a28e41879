"""Pairing a device, listing those that are paired, and removing one."""

from dataclasses import replace
from functools import partial

from lumispell.appliance.admin.client import is_card_code
from lumispell.appliance.page.http_messages import Request, Response, json_response
from lumispell.appliance.page.paired_devices import PairedDevices
from lumispell.appliance.page.pairing import Pairing
from lumispell.appliance.page.routes import COOKIE, Routes

_COOKIE_SECONDS = 400 * 86400
"""The longest that browsers keep a cookie."""


def add_routes(routes: Routes) -> None:
    paired, pairing = routes.paired, routes.pairing
    routes.add("GET", "/api/devices", partial(_devices, paired))
    if paired is not None:
        routes.add("POST", "/api/code", partial(_offer_code, pairing), public=True)
        routes.add("POST", "/api/pair", partial(_pair, pairing, paired), public=True)
        routes.add("POST", "/api/unpair", partial(_unpair, paired))


def _devices(paired: PairedDevices | None, request: Request) -> Response:
    if paired is None:
        return json_response({"pairing": False, "devices": []})
    own = paired.holder_of(request.token)
    devices = [
        {"id": item.digest, "name": item.name, "paired": item.paired, "own": item == own}
        for item in paired.all
    ]
    return json_response({"pairing": True, "devices": devices})


def _offer_code(pairing: Pairing, request: Request) -> Response:
    pairing.offer(request.origin)
    return json_response({})


def _pair(pairing: Pairing, paired: PairedDevices, request: Request) -> Response:
    if not is_card_code(request.text("code")):
        pairing.redeem(request.text("code"))
    token = paired.add(request.text("name"))
    cookie = f"{COOKIE}={token}; Max-Age={_COOKIE_SECONDS}; Path=/; HttpOnly; SameSite=Strict"
    cookie += "; Secure" if request.origin.startswith("https:") else ""
    return replace(json_response({"warning": paired.save()}), headers={"Set-Cookie": cookie})


def _unpair(paired: PairedDevices, request: Request) -> Response:
    paired.remove(request.text("id"))
    return json_response({"warning": paired.save()})
