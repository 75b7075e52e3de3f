import pytest

from workbook.cli import main
from workbook.course.student import lab


@pytest.mark.parametrize(
    ("kernel", "browser", "warns"),
    [("7.7.1", "3.0.17", True), ("7.8.5", "1.1.11", False), ("8.1.9", "3.0.17", False)],
)
def test_halves_of_ipywidgets_that_do_not_match_get_a_remedy(monkeypatch, kernel, browser, warns):
    monkeypatch.setattr(lab, "version", {"ipywidgets": kernel, "jupyterlab_widgets": browser}.get)
    assert ('pip install "jupyterlab_widgets<3"' in lab.widget_advice()) == warns


def test_the_command_starts_one_server(monkeypatch, tmp_path):
    opened = []
    monkeypatch.setattr(lab, "open_lab", lambda folder, options: opened.append(folder))
    assert main(["lab", str(tmp_path)]) == 0
    assert opened == [tmp_path]
