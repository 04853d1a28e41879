import pytest

from lumispell.cli.main import main
from tests.support.live import Daemon


@pytest.mark.slow
def test_a_profile_is_set_up_backed_up_and_restored_from_a_terminal(tmp_path, capsys):
    def ctl(*words, status=0):
        assert main(["ctl", *map(str, words), "--socket", str(daemon.socket)]) == status
        printed = capsys.readouterr()
        return printed.out + printed.err

    phrases, backup = tmp_path / "phrases.txt", tmp_path / "zoë.lumispell"
    with Daemon(tmp_path) as daemon:
        assert "voice.volume = 0.5" in ctl("settings", "voice.volume", "0.5")
        assert '["O1", "", "O2"]' in ctl("settings", "headset.channels", "O1,, O2")
        assert "flicker (in use)" in ctl("way-in")
        assert "failed   headset" in ctl("doctor")
        phrases.write_bytes("# Körper\r\n\r\n!\r\n".encode("cp1252"))
        assert "line 3" in ctl("phrasebook", phrases, status=2)
        phrases.write_text("# Körper\n\n!Luft\n", "utf-16")
        assert ctl("phrasebook", phrases) == "# Körper\n! Luft\n"
        ctl("rename-profile", "default", "Zoë")
        assert ctl("backup", backup) == "Zoë\n"
        assert "there already" in ctl("backup", backup, status=2)
        assert ctl("restore", backup) == "Zoë 2\n"
        ctl("profile", "Zoë 2")
        ctl("delete-profile", "Zoë")
        assert ctl("phrases") == "Luft\n"
        ctl("ask", "Tea?")
        assert daemon.ask("status")["question"]["text"] == "Tea?"
