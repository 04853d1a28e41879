"""Runs inside the virtual machine as root: a phone, a home router, and a person with a Cyton.

It reads one call a line from the serial port, and answers each.
"""

import base64
import ctypes
import http.client
import json
import re
import subprocess
import sys
import threading
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from hashlib import pbkdf2_hmac
from pathlib import Path

from lumispell.appliance.control.client import UnreachableError, request

SERVICE_SOCKET = Path("/run/lumispell/control.sock")
CYTON = Path("/run/cyton")
_GLANCE_SECONDS = 0.15
_PIECE_BYTES = 90 * 1024
_kept = {"cookie": ""}
_writing = threading.Lock()


def run(command):
    done = subprocess.run(
        command, shell=True, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, f"{command}\n{done.stdout[-3000:]}{done.stderr[-3000:]}"
    return done.stdout.strip()


def ask(command, value=None):
    """None while the speller does not answer."""
    with suppress(UnreachableError):
        return request(SERVICE_SOCKET, command, value)
    return None


def sleep(seconds):
    """Gives the guest's own time."""
    time.sleep(seconds)
    return time.monotonic()


def add_radios():
    """One for the kit, and one each in the phone's and the router's own namespace."""
    run("modprobe mac80211_hwsim radios=3")
    for number, place in ((1, "phone"), (2, "router")):
        run(f"ip netns add {place}; iw phy phy{number} set netns name {place}")


def start_router(name, password):
    _start_radio("router", "wlan2", name, password, "mode=2\nfrequency=2412\nproto=RSN")
    run("ip -n router address add 192.168.77.1/24 dev wlan2")
    dhcp = "-p 0 -F 192.168.77.50,192.168.77.50 -l /run/leases -x /run/router-dhcp.pid"
    run(f"ip netns exec router dnsmasq {dhcp}")


def stop_router():
    run("kill $(cat /run/router.pid /run/router-dhcp.pid)")


def join_phone(name, password, address):
    _start_radio("phone", "wlan1", name, password, "scan_freq=2412 2437")
    run(f"ip -n phone address flush dev wlan1; ip -n phone address add {address}/24 dev wlan1")


def _start_radio(place, device, name, password, more):
    key = pbkdf2_hmac("sha1", password.encode(), name.encode(), 4096, 32).hex()
    network = f"ssid={name.encode().hex()}\npsk={key}\nkey_mgmt=WPA-PSK\n{more}"
    Path(f"/run/{place}.conf").write_text(
        f"ctrl_interface=/run/{place}\nnetwork={{\n{network}\n}}\n"
    )
    run(f"if [ -e /run/{place}.pid ]; then kill $(cat /run/{place}.pid); sleep 2; fi")
    files = f"-c /run/{place}.conf -P /run/{place}.pid"
    run(f"ip netns exec {place} wpa_supplicant -B -i {device} {files}")


def page(address, path, fields=None):
    """The status and the reply. Any address but loopback is reached from the phone's radio."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(_fetch, address, path, fields).result()


def _fetch(address, path, fields):
    if address != "127.0.0.1":
        with Path("/run/netns/phone").open() as namespace:
            assert ctypes.CDLL(None).setns(namespace.fileno(), 0) == 0
    headers = {"Origin": f"http://{address}:8737", "Content-Type": "application/json"}
    connection = http.client.HTTPConnection(address, 8737, timeout=20)
    try:
        body = None if fields is None else json.dumps(fields)
        connection.request(
            "POST" if body else "GET", path, body, headers | {"Cookie": _kept["cookie"]}
        )
        reply = connection.getresponse()
        text = reply.read().decode()
    except (OSError, http.client.HTTPException) as error:
        return 0, {"error": str(error)}
    finally:
        connection.close()
    _kept["cookie"] = reply.getheader("Set-Cookie", _kept["cookie"]).partition(";")[0]
    return reply.status, json.loads(text) if text.startswith("{") else {"text": text[:200]}


def upload(name):
    """As the page's script does. Gives the last reply."""
    content = Path("/run/shared", name).read_bytes()
    for offset in range(0, len(content), _PIECE_BYTES):
        data = base64.b64encode(content[offset : offset + _PIECE_BYTES]).decode()
        fields = {"size": len(content), "offset": offset, "data": data}
        reply = page("127.0.0.1", "/api/system/upload", fields)
        if reply[0] != 200:
            break
    return reply


class _Screen:
    """What the simulated person reads. Each glance costs the emulated processor dearly."""

    def ask(self, command):
        time.sleep(_GLANCE_SECONDS)
        return request(SERVICE_SOCKET, command)


def seat_person():
    from tests.support.emulated_cyton import EmulatedCyton
    from tests.support.live import Viewer

    _kept["viewer"] = viewer = Viewer(_Screen()).__enter__()
    _kept["cyton"] = cyton = EmulatedCyton(viewer.eeg, CYTON).__enter__()
    cyton.burst_seconds = 0.05
    CYTON.chmod(0o666)


def plug_cyton(plugged):
    if plugged:
        _kept["cyton"].plug()
        CYTON.chmod(0o666)
    else:
        _kept["cyton"].unplug()


def pursue(goal):
    from lumispell.lab.users.goal import Goal

    _kept["viewer"].wish = Goal(**goal | {"actions": tuple(goal.get("actions", ()))})


def main_process(unit):
    return run(f"systemctl show --value -p MainPID {unit}")


def memory(unit):
    """Megabytes of the unit's main process, by the kernel's names."""
    pid = main_process(unit)
    sizes = re.findall(r"(\w+):\s+(\d+) kB", Path(f"/proc/{pid}/status").read_text())
    return {name: round(int(size) * 1024 / 1e6, 1) for name, size in sizes}


def processor_time(unit):
    """The guest's time, and the seconds for which the unit's main process has run."""
    pid = main_process(unit)
    threads = Path(f"/proc/{pid}/task").glob("*/schedstat")
    return time.monotonic(), sum(int(path.read_text().split()[0]) for path in threads) / 1e9


def write_messages():
    """The real session and store on the virtual clock. Each message is printed as it is spoken."""
    words = [sys.executable, "-B", "-m", "tests.support.kills", "/var/lib/lumispell"]
    writer = subprocess.Popen(
        words, user="lumispell", group="lumispell", stdout=subprocess.PIPE, text=True
    )

    def relay():
        for line in writer.stdout:
            _send(printed=line.strip())

    threading.Thread(target=relay, daemon=True).start()


def _send(**fields):
    with _writing:
        print("@@" + json.dumps(fields), flush=True)


if __name__ == "__main__":
    _send(result=None)
    for line in sys.stdin:
        try:
            name, arguments = json.loads(line)
            _send(result=globals()[name](*arguments))
        except Exception:
            _send(error=traceback.format_exc())
