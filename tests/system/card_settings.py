"""A kit with no screen: its voice says how to join, and its owner edits the files on the card."""

import json

from tests.system.kit import make_key, note
from tests.system.set_up import AT_HOME, HOME


def spoken_directions(kit):
    kit.machine.start()
    kit.status_when()
    kit.call("sleep", 3)
    kit.status_when(lambda status: not status["devices"]["speech"]["speaking"])
    mark = kit.sound_mark()
    kit.call("add_radios")
    assert kit.shown(r"digits only: [\d ,]+") == kit.on_card("Wi-Fi password")
    kit.until(lambda: kit.seconds_heard("first", mark) > 5, 40)
    kit.machine.cut_power()
    assert b"Pairing code" in kit.machine.read_from_card("lumispell-status.txt")
    note("the directions were spoken, and were on the card after its plug was pulled")


def settings_from_card(kit):
    machine = kit.machine
    owner = make_key(machine.shared / "owner").with_suffix(".pub").read_text().strip()
    make_key(machine.shared / "stranger")
    settings = {
        "wifi_name": HOME["name"],
        "wifi_password": HOME["password"],
        "country": "de",
        "time_zone": "Europe/Berlin",
        "ssh_keys": [owner],
    }
    lines = [f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in settings.items()]
    # What Notepad calls Unicode.
    machine.write_to_card("lumispell-system.toml", "\r\n".join(lines).encode("utf-16"))
    kit.boot()
    assert kit.run("cat /boot/firmware/lumispell-status.txt").endswith("The settings were read.")
    assert kit.page("system")["zone"] == "Europe/Berlin"
    kit.call("add_radios")
    kit.call("start_router", *HOME.values())
    assert "country DE" in kit.run("iw reg get")
    kit.call("join_phone", *HOME.values(), "192.168.77.9")
    kit.wait_for_page(AT_HOME, 400)
    note("it took its network, country and time zone from a file in UTF-16")


def ssh(kit):
    def log_in(key):
        options = f"-o BatchMode=yes -o StrictHostKeyChecking=no -i /run/shared/{key}"
        return kit.run(f"ip netns exec phone ssh {options} root@{AT_HOME} hostname 2>&1 || true")

    assert log_in("owner").endswith(kit.run("hostname"))
    assert "Permission denied (publickey)" in log_in("stranger")
    note("SSH let in the key that the card names, and offered no other way")
