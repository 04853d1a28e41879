import subprocess

import pytest

from lumispell.appliance.admin.image_paths import ImagePaths


@pytest.fixture
def paths(tmp_path):
    """An image's folders, under a root of their own."""
    paths = ImagePaths(tmp_path / "root")
    for file in (paths.card_config, paths.config, paths.socket, paths.owner_keys):
        file.parent.mkdir(parents=True)
    (paths.root / "etc/hosts").write_text("127.0.0.1 localhost\n")
    return paths


@pytest.fixture
def make_key(tmp_path):
    def make(name):
        """The private key's file, and the public key."""
        words = ["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", tmp_path / name]
        subprocess.run(words, check=True)
        return tmp_path / name, (tmp_path / f"{name}.pub").read_text().strip()

    return make
