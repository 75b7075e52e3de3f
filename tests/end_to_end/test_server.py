from urllib.error import HTTPError

import psutil
import pytest

from workbook.cli import main

pytestmark = pytest.mark.slow


def test_an_old_configuration_cannot_turn_the_token_off_or_leave_loopback(serve, tmp_path):
    settings = tmp_path / "JUPYTER_CONFIG_DIR" / "jupyter_server_config.py"
    settings.parent.mkdir()
    settings.write_text('c.IdentityProvider.token = ""\nc.ServerApp.ip = "127.0.0.2"\n')
    with serve(tmp_path, "--port", "0", "môj kurz") as lab:
        assert lab.hostname == "127.0.0.1"
        assert lab.folder.samefile(tmp_path / "môj kurz")
        assert lab.folder.samefile(psutil.Process(lab.pid).cwd())  # terminals inherit it
        assert "/lab/tree/start.ipynb?token=" in lab.link
        assert lab.request(f"{lab.url}api/contents/start.ipynb?token={lab.token}").status == 200
        with pytest.raises(HTTPError, match="403"):
            lab.request(f"{lab.url}api/contents/start.ipynb")


def test_an_unquoted_folder_with_spaces_is_refused(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["lab", "my", "course"]) == 2
    assert 'quote it: "my course"' in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []
