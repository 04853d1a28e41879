"""The speller, the page and `ctl` meet at one socket, whatever the config leaves out."""

import pytest

from lumispell.storage import config as config_module
from lumispell.storage.config import read_config
from lumispell.storage.last_good_config import starting_config
from lumispell.storage.paths import SERVICE_SOCKET, control_socket


@pytest.mark.parametrize("text", ["", "[storage]\ndirectory = '/srv/speller'\nsocket = ''"])
def test_a_config_with_no_socket_gives_every_user_the_services(text, tmp_path, monkeypatch):
    path = tmp_path / "config.toml"
    path.write_text(text)
    assert control_socket(read_config(path).storage) != SERVICE_SOCKET
    monkeypatch.setattr(config_module, "SERVICE_CONFIG", path)
    assert control_socket(read_config(path).storage) == SERVICE_SOCKET
    for content in (text, "a mistake, after which the last good copy is used"):
        path.write_text(content)
        for unit in ("speller", "page"):
            monkeypatch.setenv("STATE_DIRECTORY", str(tmp_path / unit))
            config, _ = starting_config(path, lambda config: config)
            assert control_socket(config.storage) == SERVICE_SOCKET
