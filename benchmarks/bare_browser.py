"""A headless Chromium page that can run scripts, and reports nothing else.

Playwright is told of every message between the page and its kernel, pictures included. On two
cores that slows what is being timed.
"""

import json
import subprocess
import time
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from websocket import create_connection

from tests.browser.lab import find_chromium

_PATIENCE = 180
_FLAGS = (
    *("--headless", "--no-sandbox", "--no-first-run", "--window-size=1400,1100"),
    *("--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage"),
    "--remote-debugging-port=0",
)


@contextmanager
def bare_page(url):
    """Open ``url``, and yield a function that evaluates JavaScript there and awaits its value."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [find_chromium(), *_FLAGS, f"--user-data-dir={profile}", "about:blank"]
        browser = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        try:
            address = _address(browser, Path(profile, "DevToolsActivePort"))
            with closing(create_connection(address, _PATIENCE, suppress_origin=True)) as socket:
                target = _ask(socket, "Target.createTarget", url="about:blank")
                session = _ask(socket, "Target.attachToTarget", **target, flatten=True)
                _ask(socket, "Page.navigate", session, url=url)
                yield lambda script: _evaluate(socket, session, script)
        finally:
            browser.terminate()
            browser.wait(_PATIENCE)


def _address(browser, port_file):
    deadline = time.monotonic() + _PATIENCE
    while browser.poll() is None and time.monotonic() < deadline:
        if port_file.exists() and len(parts := port_file.read_text(encoding="utf-8").split()) == 2:
            return f"ws://127.0.0.1:{parts[0]}{parts[1]}"
        time.sleep(0.1)
    raise RuntimeError("Chromium did not start.")


def _ask(socket, method, session=None, **params):
    socket.send(json.dumps({"id": 1, "method": method, "params": params, **(session or {})}))
    while "id" not in (reply := json.loads(socket.recv())):
        pass
    if "error" in reply:
        raise RuntimeError(f"{method} failed: {reply['error']}")
    return reply["result"]


def _evaluate(socket, session, script):
    options = {"awaitPromise": True, "returnByValue": True}
    outcome = _ask(socket, "Runtime.evaluate", session, expression=script, **options)
    if "exceptionDetails" in outcome:
        raise RuntimeError(outcome["result"].get("description", outcome))
    return outcome["result"].get("value")
