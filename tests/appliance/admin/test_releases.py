"""Release files, with the real ssh-keygen and tar. Installing one is in tests/system."""

import base64
import io
import subprocess
import tarfile

import pytest

from lumispell.appliance.admin.releases import LARGEST_RELEASE, Releases
from lumispell.core.errors import InputError


def release(key, purpose="lumispell-release"):
    archive = io.BytesIO()
    with tarfile.open(fileobj=archive, mode="w") as contents:
        contents.add(__file__, "service/install")
    words = ["ssh-keygen", "-q", "-Y", "sign", "-n", purpose, "-f", key]
    return subprocess.check_output(words, input=archive.getvalue()) + archive.getvalue()


def send(releases, content):
    for offset in range(0, len(content), 4000):
        releases.receive(len(content), offset, base64.b64encode(content[offset:][:4000]).decode())


@pytest.fixture
def key(paths, make_key):
    private, public = make_key("builder")
    paths.builder_keys.write_text(public)
    return private


def test_the_builder_and_the_owner_may_sign(paths, key, make_key):
    owner, public = make_key("owner")
    paths.owner_keys.write_text(public)
    for signer in (key, owner):
        send(Releases(paths), release(signer))
        assert "def send" in (Releases(paths).unpack() / "service/install").read_text()


def test_nothing_else_is_unpacked(paths, key, make_key):
    good, releases = release(key), Releases(paths)
    changed = good.replace(b"def send", b"def sand")
    others = release(make_key("stranger")[0]), release(key, "git")
    for content in (*others, changed, good[:-1], good + b"x", good[:100]):
        send(releases, content)
        with pytest.raises(InputError, match=r"not signed|not a release"):
            releases.unpack()
        assert not [*paths.state.rglob("contents"), *paths.state.rglob("upload")]


def test_what_cannot_work_is_refused_at_its_first_piece(paths, key):
    releases = Releases(paths)
    with pytest.raises(InputError, match="not a release"):
        send(releases, b"PK" * 5000)
    with pytest.raises(InputError, match="at most"):
        releases.receive(LARGEST_RELEASE + 1, 0, "")
    with pytest.raises(InputError, match="went missing"):
        releases.receive(100, 50, "AAAA")
    paths.builder_keys.unlink()
    with pytest.raises(InputError, match="release_keys"):
        send(releases, release(key))
