"""Takes in a release file, checks who signed it, and has its own installer run."""

import base64
import shutil
from contextlib import suppress
from pathlib import Path

from lumispell.appliance.admin.image_paths import ImagePaths
from lumispell.appliance.admin.programs import run_program
from lumispell.core.errors import InputError

LARGEST_RELEASE = 300 << 20
"""Bytes. A release with all its libraries has about a third of that."""

_UNIT = "lumispell-upgrade.service"
_NAMESPACE = "lumispell-release"
_FIRST_LINE = b"-----BEGIN SSH SIGNATURE-----\n"
_LAST_LINE = b"-----END SSH SIGNATURE-----\n"
_LONGEST_SIGNATURE = 8192
_ROOM = 6
"""Free space, in sizes of the file: the file, its contents, and the libraries once installed."""
_SLOW_CARD_SECONDS = 600
_NOT_A_RELEASE = "that is not a release file; choose one whose name ends in .release"


class Releases:
    """The upload lies where only root can reach it, so it cannot change once it is checked."""

    def __init__(self, paths: ImagePaths) -> None:
        self._paths = paths
        self._folder = paths.state / "upgrade"
        self._upload = self._folder / "upload"
        self._log = paths.state / "upgrade.log"

    def trusted_keys(self) -> list[str]:
        files = (self._paths.builder_keys, self._paths.owner_keys)
        return [key for file in files if file.exists() for key in file.read_text().splitlines()]

    def receive(self, size: object, offset: object, encoded: object) -> None:
        """One piece, in base64, of a file of `size` bytes. Offset 0 begins anew."""
        try:
            piece = base64.b64decode(encoded if isinstance(encoded, str) else "?", validate=True)
        except ValueError as error:
            raise InputError("a piece of the file is not base64; send it again") from error
        if type(size) is not int or type(offset) is not int or offset + len(piece) > size:
            raise InputError("give the file's size, and the offset of this piece within it")
        if size > LARGEST_RELEASE:
            raise InputError(f"a release is at most {LARGEST_RELEASE >> 20} MB; check the file")
        if offset == 0:
            self._begin(size, piece)
        elif not self._upload.exists() or self._upload.stat().st_size != offset:
            raise InputError("a piece of the file went missing; send the file again")
        with self._upload.open("ab") as file:
            file.write(piece)

    def unpack(self) -> Path:
        """Nothing reads the archive before its signature has passed."""
        if not self._upload.exists():
            raise InputError("no release file has been sent; choose one")
        self._log.unlink(missing_ok=True)
        contents = self._folder / "contents"
        try:
            # Unbuffered, since other programs read on from where this one has got to.
            with self._upload.open("rb", buffering=0) as file:
                signature, found, _ = file.read(_LONGEST_SIGNATURE).partition(_LAST_LINE)
                if not found:
                    raise InputError(_NOT_A_RELEASE)
                start = file.seek(len(signature + found))
                try:
                    words = self._verification(signature + found)
                    run_program(*words, stdin=file, seconds=_SLOW_CARD_SECONDS)
                except InputError as error:
                    raise InputError(
                        "the file is damaged, or is not signed with a key that this kit knows, "
                        "so nothing was changed; get it again from whoever made the card"
                    ) from error
                file.seek(start)
                contents.mkdir()
                words = ("tar", "-xp", "--no-same-owner", "-C", contents)
                run_program(*words, stdin=file, seconds=_SLOW_CARD_SECONDS)
        finally:
            self._upload.unlink()
        return contents

    def install(self) -> None:
        """Starts it as a unit of its own, since the installer restarts this process too."""
        contents = self.unpack()
        wheel = next(contents.glob("lumispell-*.whl"), None)
        if wheel is None:
            raise InputError(_NOT_A_RELEASE)
        run_program(
            *("systemd-run", "--collect", "--nice=10", f"--unit={_UNIT}"),
            # With truncate:, the command that tidies up would empty the log again.
            f"--property=StandardOutput=append:{self._log}",
            f"--property=ExecStopPost=/bin/rm -rf {self._folder}",
            *(contents / "service/install", "--image", "--wheel", wheel),
            *("--libraries", contents / "libraries"),
        )

    def installing(self) -> bool:
        # systemd keeps this link for as long as a unit runs.
        return (self._paths.root / f"run/systemd/units/invocation:{_UNIT}").is_symlink()

    def outcome(self) -> tuple[bool, str] | None:
        """Whether the last installer succeeded, and what it said."""
        with suppress(OSError):
            last = "".join(self._log.read_text(errors="replace").strip().splitlines()[-1:])
            if last.startswith("Installed"):
                return True, last.partition(". ")[0]
            if last.startswith("install: "):
                return False, last.removeprefix("install: ").partition("; see:")[0]
            return False, "the upgrade was cut short; send the file again"
        return None

    def _begin(self, size: int, piece: bytes) -> None:
        if not self.trusted_keys():
            raise InputError(
                "this kit knows no key, so it can trust no release; "
                "add the signer's key to 'release_keys' in lumispell-system.toml on the card"
            )
        if not piece.startswith(_FIRST_LINE):
            raise InputError(_NOT_A_RELEASE)
        shutil.rmtree(self._folder, ignore_errors=True)
        self._folder.mkdir(parents=True)
        if shutil.disk_usage(self._folder).free < _ROOM * size:
            raise InputError(f"the card needs {_ROOM * size >> 20} MB free; delete old recordings")

    def _verification(self, signature: bytes) -> tuple[str | Path, ...]:
        signers, signed = self._folder / "signers", self._folder / "signature"
        signers.write_text("".join(f"kit {key}\n" for key in self.trusted_keys()))
        signed.write_bytes(signature)
        words = ("ssh-keygen", "-Y", "verify", "-I", "kit", "-n", _NAMESPACE)
        return (*words, "-f", signers, "-s", signed)
