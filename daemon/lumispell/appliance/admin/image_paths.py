"""Where the image keeps its files."""

from pathlib import Path


class ImagePaths:
    """The image's paths, under `root`."""

    def __init__(self, root: Path = Path("/")) -> None:
        self.root = root
        card = root / "boot/firmware"
        self.card_config = card / "lumispell.toml"
        self.card_settings = card / "lumispell-system.toml"
        self.card_status = card / "lumispell-status.txt"
        self.config = root / "etc/lumispell/config.toml"
        self.builder_keys = root / "etc/lumispell/release-keys"
        self.networks = root / "etc/NetworkManager/system-connections"
        self.passing_networks = root / "run/NetworkManager/system-connections"
        """Profiles that a restart forgets."""
        self.state = root / "var/lib/lumispell-admin"
        self.paired_devices = root / "var/lib/lumispell-page/paired-devices.json"
        self.socket = root / "run/lumispell-admin/admin.sock"
        self.owner_keys = root / "run/lumispell-system/release-keys"
        self.time_was_set = root / "run/lumispell-system/time-set"
        self.ssh_keys = root / "run/lumispell-system/ssh-keys-root"
