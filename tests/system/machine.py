"""A card image in QEMU, with 512 MB, no network, and a root shell from the kernel's options."""

import json
import queue
import shlex
import socket
import subprocess
import threading
import time
from contextlib import suppress

from tests.support.data import ROOT

BOOT_PARTITION_OFFSET = 4 << 20
CARD_BYTES = 8 << 30
REPLY = b"@@"

_MACHINES = {
    "amd64": (["qemu-system-x86_64", "-cpu", "Nehalem", "-vga", "none"], "ttyS0"),
    "arm64": (["qemu-system-aarch64", "-M", "virt", "-cpu", "cortex-a53"], "ttyAMA0"),
}
_QUICKER = ("norandmaps", "mitigations=off", "cryptomgr.notests")
"""With fixed addresses QEMU translates a program once, and not for each process."""
_PATIENCE_SECONDS = 3600
_PREPARE_SHELL = "export PATH=/usr/sbin:/usr/bin:/usr/local/bin; stty raw -echo"
PYTHON = "OPENBLAS_NUM_THREADS=1 exec /opt/lumispell/current/bin/python -B"


class GuestError(AssertionError):
    pass


class Machine:
    """The guest's clock counts one instruction as a nanosecond, however busy the host is.

    `call` runs a function of `tests/system/guest.py` in it. Sound goes to a file for each card.
    """

    start_guest = (
        "mkdir -p /run/checkout /run/shared; modprobe 9pnet_virtio; "
        "mount -t 9p -o ro,msize=512000 checkout /run/checkout; "
        "mount -t 9p -o msize=512000 shared /run/shared; cd /run/checkout; "
        f"{PYTHON} -m tests.system.guest"
    )

    def __init__(self, arch, work, folder):
        self.arch, self.work, self.folder = arch, work, folder
        self.terminal = _MACHINES[arch][1]
        self.card = folder / "card.img"
        self.shared = folder / "shared"
        self.shared.mkdir(parents=True, exist_ok=True)
        self.process = None
        self.has_screen = False
        self._has_saved_start = False

    def write_card(self):
        subprocess.run(["cp", "--sparse=always", self.work / "card.img", self.card], check=True)
        subprocess.run(["truncate", f"--size={CARD_BYTES}", self.card], check=True)

    def read_from_card(self, name):
        return subprocess.check_output(["mtype", "-i", self._boot_partition(), f"::{name}"])

    def write_to_card(self, name, content):
        words = ["mcopy", "-o", "-i", self._boot_partition(), "-", f"::{name}"]
        subprocess.run(words, input=content, check=True)

    def start(self, *kernel_options):
        self._launch(kernel_options)
        self._reply()

    def start_without_services(self):
        """Checks and mounts the card, and runs no systemd.

        The kernel's own start is slow and does not touch the card, so it is run once and saved.
        """
        options = [f"console={self.terminal}", "panic=", "break=mount", "init=/bin/sh"]
        saved = self.folder / "kernel-started"
        if not self._has_saved_start:
            self._launch(options)
            self._reply()
            self.monitor("migrate-set-parameters", **{"max-bandwidth": 1 << 40})
            self.monitor("migrate", uri=f"exec:cat >{shlex.quote(str(saved))}")
            while (status := self.monitor("query-migrate")["status"]) != "completed":
                assert status != "failed"
                time.sleep(0.2)
            self.cut_power()
            self._has_saved_start = True
        self._launch(options, "-incoming", f"exec:cat {shlex.quote(str(saved))}")
        while not (self.folder / "qmp").exists() or not self.monitor("query-status")["running"]:
            time.sleep(0.2)
        self.process.stdin.write(b"\nexit\n")
        self._reply()
        self.run("mount -o remount,rw /")

    def hardware(self):
        """QEMU's arguments for the board, with its kernel, its card and what is plugged in."""
        boot = self.work / "root/boot"
        words = [*_MACHINES[self.arch][0], "-m", "512", "-serial", "stdio"]
        words += ["-kernel", max(boot.glob("vmlinuz-*")), "-initrd", max(boot.glob("initrd.img-*"))]
        words += ["-drive", f"file={self.card},format=raw,if=virtio"]
        for tag, path in (("checkout", f"{ROOT},readonly=on"), ("shared", self.shared)):
            words += ["-virtfs", f"local,mount_tag={tag},security_model=none,path={path}"]
        for name in ("first", "second"):
            words += ["-audiodev", f"wav,id={name},path={self.sound_file(name)}"]
        for device in (
            *("i6300esb", "virtio-rng-pci", "qemu-xhci,id=usb", "usb-kbd"),
            *("intel-hda", "hda-output,audiodev=first"),
        ):
            words += ["-device", device]
        if self.has_screen:
            words += ["-device", "virtio-gpu-pci,xres=800,yres=480"]
        return words

    def _launch(self, kernel_options, *qemu_options):
        options = self.read_from_card("cmdline.txt").decode().split()
        options += [f"systemd.debug_shell={self.terminal}", *_QUICKER, *kernel_options]
        words = [*self.hardware(), *qemu_options, "-accel", "tcg", "-icount", "shift=0"]
        words += ["-nic", "none", "-display", "none", "-no-reboot", "-append", " ".join(options)]
        words += ["-qmp", f"unix:{self.folder}/qmp,server=on,wait=off"]
        pipe = subprocess.PIPE
        (self.folder / "qmp").unlink(missing_ok=True)
        self.process = subprocess.Popen(words, stdin=pipe, stdout=pipe, bufsize=0)
        self._replies = queue.Queue()
        self.printed = []
        """What the guest has said unasked since it started."""
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def call(self, name, *arguments):
        self.process.stdin.write(json.dumps([name, arguments]).encode() + b"\n")
        return self._reply()

    def run(self, command):
        return self.call("run", command)

    def monitor(self, command, **arguments):
        with socket.socket(socket.AF_UNIX) as connection:
            connection.connect(str(self.folder / "qmp"))
            lines = map(json.loads, connection.makefile())
            for request in (
                {"execute": "qmp_capabilities"},
                {"execute": command, "arguments": arguments},
            ):
                connection.sendall(json.dumps(request).encode())
                reply = next(line for line in lines if "return" in line or "error" in line)
            assert "return" in reply, reply
            return reply["return"]

    def wait_for_event(self, name):
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(_PATIENCE_SECONDS)
            connection.connect(str(self.folder / "qmp"))
            connection.sendall(b'{"execute": "qmp_capabilities"}')
            assert any(json.loads(line).get("event") == name for line in connection.makefile())

    def plug_speaker(self):
        self.monitor("device_add", driver="usb-audio", id="speaker", audiodev="second")

    def plug_box(self, terminal):
        """QEMU's serial adapter has the ids of a Nano's."""
        name = f"box{time.monotonic_ns()}"
        backend = {"type": "serial", "data": {"device": str(terminal)}}
        self.monitor("chardev-add", id=name, backend=backend)
        self.monitor("device_add", driver="usb-serial", id="box", chardev=name)

    def unplug(self, name):
        self.monitor("device_del", id=name)

    def sound_file(self, card):
        return self.folder / f"{card}-card.wav"

    def cut_power(self):
        """Whatever the guest had not yet given to its disk is lost."""
        if self.process:
            self.process.kill()
            self.wait_until_off()

    def wait_until_off(self):
        self.process.wait(_PATIENCE_SECONDS)
        self._reader.join()
        self.process = None

    def _boot_partition(self):
        return f"{self.card}@@{BOOT_PARTITION_OFFSET}"

    def _reply(self):
        reply = self._replies.get(timeout=_PATIENCE_SECONDS)
        if "error" in reply:
            raise GuestError(reply["error"])
        return reply["result"]

    def _read(self):
        process, rest, asked = self.process, b"", False
        with (self.folder / "console.log").open("ab", buffering=0) as log:
            while data := process.stdout.read(1 << 16):
                log.write(data)
                *lines, rest = (rest + data).split(b"\n")
                if b"(initramfs) " in rest and not self._has_saved_start:
                    rest = b""
                    self._replies.put({"result": None})
                if not asked and rest.endswith(b"# "):
                    asked = True
                    process.stdin.write(f"{_PREPARE_SHELL}; {self.start_guest}\n".encode())
                for line in lines:
                    with suppress(ValueError):
                        reply = json.loads(line.partition(REPLY)[2])
                        if "printed" in reply:
                            self.printed.append(reply["printed"])
                        else:
                            self._replies.put(reply)
        self._replies.put({"error": "the machine has stopped; see console.log"})
