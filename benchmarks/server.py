"""What one student's server uses on the shipped JupyterHub, driven through Chromium."""

import sys
import tempfile
from pathlib import Path

import psutil
from playwright.sync_api import Page, sync_playwright

from tests.end_to_end.conftest import chromium
from tests.end_to_end.lab_page import CURRENT, command, run_all
from tests.end_to_end.test_hub import free_ports, running_hub
from tools.notebooks import ROOT

from .report import header, row

EXPOSED = 'c.Spawner.args += ["--LabApp.expose_app_in_browser=True"]\n'
DRAG = """async handles => {
    for (const handle of handles) for (let n = 0; n < 10; n++) {
        handle.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowRight"}));
        await new Promise(done => setTimeout(done, 150));
    }
}"""


def report(state: str) -> None:
    children = psutil.Process().children(recursive=True)
    (server,) = (p for p in children if "jupyterhub.singleuser" in p.cmdline())
    family = [server, *server.children(recursive=True)]
    memory = [process.memory_full_info() for process in family]
    resident, own = (round(sum(getattr(m, kind) for m in memory) / 1e6) for kind in ("rss", "uss"))
    seconds = round(sum(sum(process.cpu_times()[:2]) for process in family))
    row(state, len(family) - 1, resident, own, seconds)


def work_through(page: Page, name: str) -> None:
    for folder in ("chapters", "exercises"):
        path = f"biomath-course/{folder}/{name}"
        command(page, "docmanager:open", path=path)
        run_all(page, path)
        page.wait_for_timeout(1000)
        page.locator(CURRENT).locator(".noUi-handle").evaluate_all(DRAG)
        command(page, "docmanager:save")
        page.evaluate("jupyterapp.shell.currentWidget.dispose()")  # its kernel lives on


def main() -> None:
    if not (path := chromium()):
        sys.exit("There is no Chromium on the PATH. Install it, or name one in WORKBOOK_BROWSER.")
    with (
        tempfile.TemporaryDirectory() as home,
        running_hub(Path(home), "madeup", free_ports(3), EXPOSED) as (address, _),
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=path)
        page = browser.new_page(viewport={"width": 1250, "height": 16_000})
        page.set_default_timeout(180_000)
        page.goto(address)
        page.get_by_label("Username").fill("madeup")
        page.get_by_label("Password").fill("any")
        page.keyboard.press("Enter")
        page.get_by_role("heading", name="The Biomath Workbook").wait_for()
        page.wait_for_timeout(5000)
        header("state", "kernels", "resident, MB", "unshared, MB", "processor so far, s")
        report("logged in")
        for week, chapter in enumerate(sorted(ROOT.glob("chapters/*.ipynb")), 1):
            work_through(page, chapter.name)
            report(f"after week {week}")
        course = Path(home, "madeup/biomath-course")
        print(f"The folder holds {sum(f.stat().st_size for f in course.rglob('*')) / 1e6:.0f} MB.")
