"""The install command, only ever against a staging root."""

import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from ipaddress import ip_address

import pytest

from lumispell.storage.config import read_config
from tests.support.data import ROOT


def wheel_of_this_checkout(folder, version):
    """A wheel that borrows the checkout and the tests' libraries, so that it needs no network."""
    path = folder / f"lumispell-{version}-py3-none-any.whl"
    about = f"lumispell-{version}.dist-info"
    with zipfile.ZipFile(path, "w") as wheel:
        wheel.writestr("borrowed.pth", f"{ROOT / 'daemon'}\n{sysconfig.get_path('purelib')}\n")
        metadata = f"Metadata-Version: 2.1\nName: lumispell\nVersion: {version}\n"
        wheel.writestr(f"{about}/METADATA", metadata + "Provides-Extra: service\n")
        wheel.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        scripts = "[console_scripts]\nlumispell = lumispell.cli.main:main\n"
        wheel.writestr(f"{about}/entry_points.txt", scripts)
        wheel.writestr(f"{about}/RECORD", "")
    return path


def install(root, *words):
    return subprocess.run(
        [ROOT / "service/install", "--root", root, *words],
        env=os.environ | {"PYTHON": sys.executable, "PIP_NO_INDEX": "1"},
        capture_output=True,
        text=True,
        check=False,
    )


def installed_versions(root):
    return [path.name for path in root.glob("opt/lumispell/release.*/lib/*/*/lumispell-*")]


@pytest.mark.timeout(600)
@pytest.mark.slow
def test_install_upgrade_and_uninstall_keep_the_config_and_the_data(tmp_path):
    root = tmp_path / "staging root"
    done = install(
        root, "--wheel", wheel_of_this_checkout(tmp_path, "1"), "--no-display", "--phone"
    )
    assert done.returncode == 0, done.stderr
    first = read_config(root / "etc/lumispell/config.toml")
    assert (first.leds.enabled, first.display.enabled) == (True, False)
    assert not ip_address(first.page.listen).is_loopback
    command = [root / "usr/local/bin/lumispell", "--version"]
    assert subprocess.check_output(command, text=True).startswith("lumispell ")
    enabled = root / "etc/systemd/system/multi-user.target.wants"
    assert {link.name for link in enabled.iterdir()} == {
        "lumispell-page.service",
        "lumispell-roll-back.service",
        "lumispell.service",
    }
    assert (root / "etc/udev/rules.d/99-lumispell.rules").is_file()
    if os.geteuid() == 0:
        groups = [line.split(":") for line in (root / "etc/group").read_text().splitlines()]
        members = {group[0]: group[3] for group in groups}
        assert (members["dialout"], members["lumispell"]) == ("lumispell", "lumispell-page")

    config, data = root / "etc/lumispell/config.toml", root / "var/lib/lumispell/transcript"
    data.parent.mkdir(parents=True)
    data.write_text("kept")
    config.write_text("[leds]\nenabld = true\n")
    newer = wheel_of_this_checkout(tmp_path, "2")
    refused = install(root, "--wheel", newer)
    assert refused.returncode == 2
    assert "did you mean 'enabled'" in refused.stderr
    assert installed_versions(root) == ["lumispell-1.dist-info"]

    config.write_text("[leds]\nenabled = true\n")
    (config.parent / "wheels").mkdir()
    wheel_of_this_checkout(config.parent / "wheels", "3")
    assert "config already" in install(root, "--wheel", newer, "--phone").stdout
    assert installed_versions(root) == ["lumispell-3.dist-info"]
    assert subprocess.check_output(command, text=True).startswith("lumispell ")

    # As a release file is installed on the card image.
    (config.parent / "wheels").rename(tmp_path / "libraries")
    offline = ("--wheel", newer, "--libraries", tmp_path / "libraries")
    assert install(root, "--image", *offline).returncode == 0
    assert installed_versions(root) == ["lumispell-2.dist-info"]
    assert (enabled / "lumispell-admin.service").is_symlink()

    for _ in range(2):
        assert install(root, "--uninstall").returncode == 0
    left = {path for path in root.rglob("*") if "lumispell" in path.name}
    assert left == {config.parent, data.parent}
    assert (config.read_text(), data.read_text()) == ("[leds]\nenabled = true\n", "kept")


@pytest.mark.parametrize("words", [["--wheel"], ["--wheel", "absent.whl"], ["--purge"]])
def test_bad_arguments_get_one_line_and_change_nothing(words, tmp_path):
    done = install(tmp_path / "root", *words)
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)
    assert not (tmp_path / "root").exists()


def test_rolling_back_restores_the_release_and_its_units(tmp_path):
    home, units = tmp_path / "opt/lumispell", tmp_path / "etc"
    fallback = home / "fallback"
    for folder in (fallback, home / "release.old", home / "release.new", units):
        folder.mkdir(parents=True)
    (units / "kept.service").write_text("old")
    subprocess.run(["tar", "-cf", fallback / "files.tar", "etc"], cwd=tmp_path, check=True)
    (fallback / "release").write_text("release.old\n")
    (fallback / "added").write_text("etc/added.service\n")
    (home / "current").symlink_to("release.new")
    for unit in ("kept.service", "added.service"):
        (units / unit).write_text("new")
    subprocess.run(["sh", shutil.copy(ROOT / "service/roll-back", fallback)], check=True)
    assert (home / "current").resolve().name == "release.old"
    assert [path.read_text() for path in units.iterdir()] == ["old"]
    assert not fallback.exists()
