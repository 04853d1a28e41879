import json
import re
import subprocess
import sys

import pytest

from lumispell.devices.headsets.ports import BLED_DONGLE, CYTON_DONGLE
from lumispell.devices.leds.ports import BOX_IDS
from lumispell.storage.config import SERVICE_CONFIG, Config, StorageSettings, read_config
from lumispell.storage.paths import SERVICE_SOCKET
from tests.support.data import ROOT

SERVICE = ROOT / "service"
UNITS = ["lumispell.service", "lumispell-page.service"]
SHIPPED = Config(storage=StorageSettings(socket=str(SERVICE_SOCKET)))


def analyse(*words):
    return subprocess.run(["systemd-analyze", *words], capture_output=True, text=True, check=False)


def verify(folder, unit, text):
    """It insists that the program exists, so the unit is pointed at one that does."""
    path = folder / unit
    path.write_text(re.sub(r"/opt/lumispell/current/bin/\w+", sys.executable, text))
    done = analyse("verify", "--man=no", path)
    return done.returncode, done.stdout + done.stderr


@pytest.mark.parametrize("unit", UNITS)
def test_systemd_finds_nothing_wrong(unit, tmp_path):
    text = (SERVICE / unit).read_text()
    assert verify(tmp_path, unit, text) == (0, "")
    assert verify(tmp_path, unit, text.replace("Restart=", "Restrat=")) != (0, "")
    assert f"--config {SERVICE_CONFIG}\n" in text
    assert "\nStartLimitIntervalSec=0\n" in text


@pytest.mark.parametrize("unit", UNITS)
def test_exposure_is_three_or_less(unit):
    done = analyse("security", "--offline=true", "--threshold=30", "--json=short", SERVICE / unit)
    assert done.returncode == 0, done.stderr
    assert len(json.loads(done.stdout)) > 50


def test_the_shipped_config_is_the_defaults_but_for_the_socket():
    assert read_config(SERVICE / "config.toml") == SHIPPED


def test_the_shipped_config_shows_its_keys_at_their_defaults(tmp_path):
    path = tmp_path / "config.toml"
    path.write_text(re.sub(r"(?m)^#(?=\w)", "", (SERVICE / "config.toml").read_text()))
    assert read_config(path) == SHIPPED


def test_the_udev_rules_name_every_device_that_is_looked_for():
    rule = r'idVendor}=="(\w+)", ATTRS{idProduct}=="([\w|]+)", SYMLINK\+="lumispell-(\w+)"'
    named = {
        (int(vendor, 16), int(product, 16)): name
        for vendor, products, name in re.findall(rule, (SERVICE / "99-lumispell.rules").read_text())
        for product in products.split("|")
    }
    dongles = dict.fromkeys((CYTON_DONGLE, BLED_DONGLE), "headset")
    assert named == dongles | dict.fromkeys(BOX_IDS, "leds")
