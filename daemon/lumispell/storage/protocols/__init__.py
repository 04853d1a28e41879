"""Study protocols: the packaged ones by name, and a researcher's own by path."""

from pathlib import Path

from lumispell.core.errors import InputError, suggest
from lumispell.storage.protocols.blocks import StudyProtocol
from lumispell.storage.toml_tables import read_toml


def packaged_protocols() -> dict[str, Path]:
    return {path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))}


def protocol_path(name_or_path: str | Path) -> Path:
    """A bare name is a packaged protocol's, even if a folder happens to share it."""
    text = str(name_or_path)
    packaged = packaged_protocols()
    name = text.strip().lower().replace("_", "-").replace(" ", "-")
    if name in packaged:
        return packaged[name]
    if "/" in text or "." in text or (text.isprintable() and Path(text[:255]).is_file()):
        return Path(text)
    raise InputError(f"there is no protocol '{text:.40}'; {suggest(name[:40], packaged)}")


def read_protocol(name_or_path: str | Path) -> StudyProtocol:
    return read_toml(protocol_path(name_or_path), "protocol", StudyProtocol)
