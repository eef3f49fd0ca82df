"""Start JupyterLab on loopback, and open a notebook from it in headless Chromium."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

_CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}
# By default JupyterLab draws only the cells in view.
_EVERY_CELL = {"notebook-extension/tracker": {"windowingMode": "none"}}


def find_chromium():
    return os.environ.get("ADCS_CHROMIUM") or next(
        filter(None, map(shutil.which, _CHROMIUM_NAMES)), None
    )


def require_chromium():
    if not find_chromium():
        reason = "No Chromium on PATH. Install it, or set ADCS_CHROMIUM to a Chrome executable."
        (pytest.fail if os.environ.get("ADCS_REQUIRE_BROWSER") else pytest.skip)(reason)


@contextmanager
def lab_server(folder: Path, draw_every_cell=True):
    """Serve ``folder``, with settings of its own, and yield a function from file name to URL."""
    private, token = folder / ".jupyter", secrets.token_hex(16)
    for plugin, values in (_SETTINGS | _EVERY_CELL if draw_every_cell else _SETTINGS).items():
        path = private / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values), encoding="utf-8")
    variables = {
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTER_DATA_DIR": "data",
        "JUPYTER_RUNTIME_DIR": "runtime",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
    }
    environment = {**os.environ, **{name: str(private / part) for name, part in variables.items()}}
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"),
        *("--port=0", f"--IdentityProvider.token={token}", "--expose-app-in-browser"),
        "--LabApp.extension_manager=readonly",
    ]
    log = private / "server.log"
    with log.open("wb") as output:
        server = subprocess.Popen(command, cwd=folder, env=environment, stderr=output)
    try:
        port = _wait_for_port(server, private / "runtime", log)
        yield lambda name: f"http://127.0.0.1:{port}/lab/tree/{name}?token={token}"
    finally:
        server.terminate()
        server.wait(timeout=60)


def _wait_for_port(server, runtime, log):
    deadline = time.monotonic() + 180
    while server.poll() is None and time.monotonic() < deadline:
        for path in runtime.glob("jpserver-*.json"):
            if (text := path.read_text(encoding="utf-8")).endswith("}"):
                return json.loads(text)["port"]
        time.sleep(0.2)
    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text(encoding='utf-8')}")


@contextmanager
def notebook_page(url, height=1000):
    """Yield a Playwright page that shows the notebook, with its kernel ready."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        page = browser.new_page(viewport={"width": 1400, "height": height})
        page.set_default_timeout(180_000)
        page.goto(url)
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus === 'idle'"
        )
        try:
            yield page
        finally:
            browser.close()


def run_all_cells(page):
    page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")
