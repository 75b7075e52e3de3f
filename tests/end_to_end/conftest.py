"""A real JupyterLab, started as a student starts it, and a real browser."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from urllib.request import ProxyHandler, Request, build_opener

import pytest

OFFLINE = [
    "--LabApp.news_url=None",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]


def request(url, method="GET"):
    return build_opener(ProxyHandler({})).open(Request(url, method=method), timeout=30)


def listening(host, port):
    with socket.socket() as probe:
        return probe.connect_ex((host, port)) == 0


@contextmanager
def serving(home, *arguments, workbook=(sys.executable, "-m", "workbook")):
    """Run `workbook lab`, with Jupyter's settings and state kept under `home`."""
    places = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = os.environ | {name: str(home / name) for name in places}
    log = home / "log.txt"
    with log.open("wb") as output:
        command = [*workbook, "lab", "--no-browser", *OFFLINE, *arguments]
        process = subprocess.Popen(command, cwd=home, env=environment, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 90

        def wait_for(condition):
            while not (found := condition()):
                assert process.poll() is None and time.monotonic() < deadline, log.read_bytes()
                time.sleep(0.1)
            return found

        def whole_records():
            records = (home / "JUPYTER_RUNTIME_DIR").glob("jpserver-*.json")
            return [path for path in records if path.read_bytes().rstrip().endswith(b"}")]

        # Jupyter prints its link before it has written its record, and before it listens.
        shown = wait_for(lambda: re.search(rb"http://\S+token=\w+\s", log.read_bytes()))
        (info,) = wait_for(whole_records)
        lab = SimpleNamespace(**json.loads(info.read_bytes()), request=request)
        lab.link, lab.folder = shown[0].decode().strip(), Path(lab.root_dir)
        wait_for(lambda: listening(lab.hostname, lab.port))
        try:
            yield lab
        finally:
            request(f"{lab.url}api/shutdown?token={lab.token}", "POST")
            process.wait(30)
    finally:
        process.kill()
        process.wait()


@pytest.fixture(scope="session")
def serve():
    return serving


def chromium():
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("WORKBOOK_BROWSER") or next(filter(None, map(shutil.which, names)), None)


@pytest.fixture(scope="module")
def browser():
    if not (path := chromium()):
        report = pytest.fail if os.environ.get("WORKBOOK_REQUIRE_BROWSER") else pytest.skip
        report("There is no Chromium on the PATH. Install it, or name one in WORKBOOK_BROWSER.")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)
