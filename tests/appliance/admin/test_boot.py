"""What a boot makes of the files on the card."""

import pytest

from lumispell.appliance.admin.boot import SystemSettings, take_up_card
from lumispell.appliance.admin.identity import kit_identity
from lumispell.appliance.admin.image_paths import ImagePaths
from lumispell.appliance.admin.time_setting import set_zone, zone_in_use
from lumispell.storage.config import read_config
from lumispell.storage.toml_tables import read_toml
from tests.support.data import ROOT


def boot(paths):
    take_up_card(paths, kit_identity(paths))
    return paths.card_status.read_text()


def test_each_kit_makes_its_own_name_and_secrets_once(paths, tmp_path):
    first, other = kit_identity(paths), kit_identity(ImagePaths(tmp_path / "other"))
    assert kit_identity(paths) == first
    assert len({*vars(first).values(), *vars(other).values()}) == 6
    status = boot(paths)
    assert all(value in status for value in vars(first).values())
    assert (paths.root / "etc/hostname").read_text() == f"{first.name}\n"


def test_the_stored_sample_opens(paths):
    paths.state.mkdir(parents=True)
    sample = ROOT / "tests/fixtures/v2/identity.json"
    (paths.state / sample.name).write_bytes(sample.read_bytes())
    assert kit_identity(paths).name == "lumispell-000001"


def test_the_shipped_settings_change_nothing():
    assert read_toml(ROOT / "service/image/system.toml", "file", SystemSettings) == SystemSettings()


def test_a_second_boot_writes_nothing(paths):
    paths.card_config.write_text("[lights]\nbrightness = 0.3\n")
    paths.card_settings.write_text("wifi_name = 'Home'\ntime_zone = 'Asia/Tokyo'")

    def written():
        kept = (
            path
            for path in paths.root.rglob("*")
            if "run" not in path.relative_to(paths.root).parts
        )
        return {path: path.lstat().st_mtime_ns for path in kept}

    boot(paths)
    before = written()
    boot(paths)
    assert written() == before


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_files_from_windows_are_read(paths, make_key, encoding):
    key = make_key("owner")[1]
    paths.card_config.write_bytes("[lights]\r\nbrightness = 0.3\r\n".encode(encoding))
    lines = ["Wifi_Name = 'Café'", "wifi_password = 'a b#12345'", "time_zone = 'america/new york'"]
    paths.card_settings.write_bytes("\r\n".join([*lines, f"ssh_keys = '{key}'"]).encode(encoding))
    assert "Mistake" not in boot(paths)
    assert read_config(paths.config).lights.brightness == 0.3
    assert zone_in_use(paths) == "America/New_York"
    assert paths.ssh_keys.read_text().split() == key.split()[:2]
    (profile,) = paths.networks.iterdir()
    assert "ssid=67;97;102;195;169;\n" in profile.read_text()
    assert profile.stat().st_mode & 0o077 == 0


def test_the_card_does_not_undo_a_later_change_until_it_is_edited(paths):
    paths.card_settings.write_text("time_zone = 'Asia/Tokyo'")
    boot(paths)
    set_zone(paths, "Europe/Paris")
    boot(paths)
    assert zone_in_use(paths) == "Europe/Paris"
    paths.card_settings.write_text("time_zone = 'Asia/Seoul'")
    boot(paths)
    assert zone_in_use(paths) == "Asia/Seoul"


def test_each_mistake_is_named_on_the_card_and_stops_nothing_else(paths, caplog):
    paths.config.write_text("[lights]\nbrightness = 0.3\n")
    paths.card_config.write_text("[lights]\nbrightnes = 1")
    paths.card_settings.write_text(
        "wifi_name = 'Home'\nwifi_password = 'short'\ntime_zone = 'Asia/Tokyo'\n"
        "country = 'England'\nssh_keys = ['command=\"id\" ssh-rsa AAAA']"
    )
    status = boot(paths)
    assert status.count("Mistake:") == 4
    assert "did you mean 'brightness'" in status
    assert read_config(paths.config).lights.brightness == 0.3
    assert zone_in_use(paths) == "Asia/Tokyo"
    assert not paths.ssh_keys.exists()
    assert "short" not in caplog.text
