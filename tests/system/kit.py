"""What a carer can do with, and see of, the kit in the virtual machine."""

import io
import re
import shutil
import subprocess
import tarfile
import zipfile
from pathlib import Path

import numpy as np

from tests.support.data import ROOT

BUILD = ROOT / "service/image/build"
LOOPBACK = "127.0.0.1"
_WAVE_HEADER_BYTES = 44
_AUDIBLE = 500


def note(text):
    print(f"  {text}", flush=True)


def make_key(path):
    if not path.exists():
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", path], check=True)
    return path


class Kit:
    def __init__(self, machine, key):
        self.machine, self.key = machine, key
        self.call, self.run = machine.call, machine.run

    def until(self, look, seconds=120, every=1.0):
        """The first true result of `look`. The seconds are the guest's."""
        deadline = self.call("sleep", 0) + seconds
        while not (found := look()):
            assert self.call("sleep", every) < deadline, f"gave up; {self._state()}"
        return found

    def status_when(self, condition=bool, seconds=120):
        def look():
            status = self.call("ask", "status")
            return status and condition(status) and status

        return self.until(look, seconds)

    def shown(self, pattern, seconds=120):
        """The digits of a notice that the speller shows or says."""

        def look():
            status = self.call("ask", "status") or {}
            return re.search(pattern, f"{status.get('prompt')}\n{status.get('notice')}")

        return re.sub(r"\D", "", self.until(look, seconds)[0])

    def page(self, path, fields=None, address=LOOPBACK):
        status, reply = self.call("page", address, f"/api/{path}", fields)
        assert status == 200, (path, status, reply)
        return reply

    def wait_for_page(self, address=LOOPBACK, seconds=120):
        self.until(lambda: self.call("page", address, "/")[0] == 200, seconds)

    def pair_by_card(self):
        self.wait_for_page()
        self.page("pair", {"code": self.on_card("Pairing code"), "name": "Laptop"})

    def on_card(self, label):
        return re.search(rf"{label}: +(\S+)", self.run("cat /boot/firmware/lumispell-status.txt"))[
            1
        ]

    def system(self):
        status, reply = self.call("page", LOOPBACK, "/api/system")
        return reply if status == 200 else {}

    def finished_job(self, name, seconds=300):
        def look():
            job = self.system().get("job", {})
            return job.get("name") == name and job["state"] != "running" and job

        return self.until(look, seconds, every=3)

    def boot(self):
        if self.machine.process is None:
            self.machine.start()
        self.status_when()
        self.pair_by_card()

    def kilobytes_written(self):
        """To the card since the boot, with whatever was waiting to be written."""
        return int(self.run("sync; cat /sys/block/vda/stat").split()[6]) * 512 // 1000

    def screenshot(self, name):
        self.machine.monitor(
            "screendump", filename=f"{self.machine.folder}/{name}.png", format="png"
        )

    def sound_mark(self):
        return {card: len(self._sound(card)) for card in ("first", "second")}

    def seconds_heard(self, card, mark):
        """Of sound above a whisper, since `sound_mark`. QEMU writes 44.1 kHz in stereo."""
        return np.count_nonzero(np.abs(self._sound(card)[mark[card] :]) > _AUDIBLE) / 88_200

    def build_release(self, name):
        """As `make release` does, with every library. Gives its size in bytes."""
        machine = self.machine
        options = ["--arch", machine.arch, "--work", machine.work.parent, "--key", self.key]
        output = subprocess.check_output([BUILD, "release", *options], text=True)
        built = output.splitlines()[-1].removeprefix("Built ")
        return Path(shutil.move(built, machine.shared / name)).stat().st_size

    def make_release(self, name, key=None, changes=()):
        """This build's release, with texts of its loop replaced. The libraries stay as they are."""
        built, archive = self.machine.work / "release", io.BytesIO()
        wheel, changed = next(built.glob("*.whl")), self.machine.folder / "changed.whl"
        with (
            zipfile.ZipFile(wheel) as old,
            zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as new,
        ):
            for member in old.infolist():
                content = old.read(member)
                for text, other in changes if member.filename.endswith("appliance/loop.py") else ():
                    assert text.encode() in content
                    content = content.replace(text.encode(), other.encode(), 1)
                new.writestr(member, content)
        with tarfile.open(fileobj=archive, mode="w", dereference=True) as release:
            release.add(changed, wheel.name)
            release.add(built / "service", "service")
            library = next(built.glob("libraries/pyserial*"))
            release.add(library, f"libraries/{library.name}")
        words = ["ssh-keygen", "-q", "-Y", "sign", "-n", "lumispell-release", "-f", key or self.key]
        signature = subprocess.check_output(words, input=archive.getvalue())
        (self.machine.shared / name).write_bytes(signature + archive.getvalue())

    def check_out(self, commit):
        """Gives the guest's path of it."""
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", commit])
        (self.machine.shared / commit).mkdir(exist_ok=True)
        subprocess.run(["tar", "-xC", self.machine.shared / commit], input=archive, check=True)
        return f"/run/shared/{commit}"

    def _sound(self, card):
        path = self.machine.sound_file(card)
        content = path.read_bytes()[_WAVE_HEADER_BYTES:] if path.exists() else b""
        return np.frombuffer(content[: len(content) // 2 * 2], "<i2").astype(int)

    def _state(self):
        status = self.call("ask", "status") or {}
        facts = {key: status.get(key) for key in ("state", "prompt", "problem", "text", "devices")}
        return f"{facts}\n{self.run('journalctl -b -n 25 --no-pager')}"
