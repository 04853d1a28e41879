"""`lumispell flash` with the real avrdude, against Arduino's real bootloaders in simavr."""

import os
import shutil
import tomllib

import pytest

from lumispell.core.errors import InputError
from lumispell.devices.leds import firmware_upload
from lumispell.devices.leds.ports import open_port
from tests.support.commands import refusal_of, result_of
from tests.support.data import ROOT
from tests.support.simavr import EmulatedBox, firmware_image

pytestmark = pytest.mark.slow


def holds_the_firmware(box):
    flash = box.flash()
    return all(flash[address] == byte for address, byte in firmware_image().items())


def lay_out_as_the_wheel_does(folder):
    shutil.copytree(ROOT / "daemon/lumispell", folder / "lumispell")
    build = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]
    for source, target in build["targets"]["wheel"]["force-include"].items():
        (folder / target).parent.mkdir(parents=True, exist_ok=True)
        copy = shutil.copytree if (ROOT / source).is_dir() else shutil.copy
        copy(ROOT / source, folder / target)
    return folder


def test_an_installed_copy_loads_a_blank_uno_which_then_answers(tmp_path):
    installed = lay_out_as_the_wheel_does(tmp_path / "site packages")
    with EmulatedBox(tmp_path / "box", bootloader="optiboot", image={}) as box:
        result = result_of("flash", "--port", box.link, cwd=installed)
        assert (result["bootloader"], result["firmware"]) == ("new", "2.0.0")
        assert holds_the_firmware(box)


def test_the_old_nano_bootloader_is_found_by_trying(tmp_path):
    another_release = firmware_image("PROTOCOL_VERSION 1", "PROTOCOL_VERSION 2")
    with EmulatedBox(tmp_path / "box", bootloader="old", image=another_release) as box:
        assert not holds_the_firmware(box)
        assert result_of("flash", "--port", box.link)["bootloader"] == "old"
        assert holds_the_firmware(box)


def test_the_daemon_cannot_take_the_port_during_an_upload(tmp_path, monkeypatch):
    def upload(image, port, speed):
        with pytest.raises(InputError, match="is in use"):
            open_port(port)
        return "avrdude error: no answer"

    monkeypatch.setattr(firmware_upload, "_upload", upload)
    with (
        EmulatedBox(tmp_path / "box", real_time=False) as box,
        pytest.raises(InputError, match=r"did not take the firmware \(avrdude error: no answer"),
    ):
        firmware_upload.flash(str(box.link), ["new", "old"], print)


def test_a_port_that_the_daemon_holds_is_left_alone(tmp_path):
    with EmulatedBox(tmp_path / "box") as box, open_port(str(box.link)):
        assert "is in use" in refusal_of("flash", "--port", box.link)
        assert box.last_heard == b""


@pytest.mark.parametrize(
    ("name", "words"),
    [("missing", "there is no Arduino at"), ("file", "does not open as a serial")],
)
def test_a_wrong_port_is_refused(tmp_path, name, words):
    (tmp_path / "file").touch()
    assert words in refusal_of("flash", "--port", tmp_path / name)


def test_missing_tools_are_named_with_their_packages(tmp_path):
    (port := tmp_path / "port").touch()
    line = refusal_of("flash", "--port", port, env=os.environ | {"PATH": str(tmp_path)})
    assert "apt install make gcc-avr avr-libc avrdude" in line
