"""Time each slider, from key press to new picture, in JupyterLab in headless Chromium.

python -m benchmarks.widget_latency [widget ...]
"""

import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import nbformat
from nbformat.v4 import new_code_cell, new_notebook

from benchmarks.bare_browser import bare_page
from tests.browser.lab import lab_server
from tests.widgets.test_every_explorer import NAMES

PEER = "interact"
KERNEL = {"name": "python3", "display_name": "Python 3"}
# The counter changes after the widget's own callback, and messages arrive in order.
SET_UP = """
import ipywidgets, matplotlib.pyplot as plt, numpy as np
from adcs_lib import widgets

def counted(widget, controls):
    counter = ipywidgets.HTML("0").add_class("counter")
    for control in controls:
        control.observe(lambda _: setattr(counter, "value", str(int(counter.value) + 1)), "value")
    display(ipywidgets.VBox([widget, counter]))

def timed(name):
    if name != "interact":
        explorer = getattr(widgets, name)()
        return counted(explorer, explorer.controls.values())

    def draw(frequency=10):
        x = np.linspace(0, 1, 500)
        plt.plot(x, np.sin(frequency * x))
        plt.show()

    peer = ipywidgets.interactive(draw, frequency=(1, 20))
    counted(peer, peer.kwargs_widgets)
"""


def main(names):
    slowest = {}
    with TemporaryDirectory() as folder, lab_server(Path(folder)) as url:
        cells = [new_code_cell(SET_UP), *(new_code_cell(f"timed({n!r})") for n in [PEER, *names])]
        notebook = new_notebook(cells=cells, metadata={"kernelspec": KERNEL})
        nbformat.write(notebook, Path(folder, "timing.ipynb"))
        with bare_page(url("timing.ipynb")) as evaluate:
            evaluate(Path(__file__).with_suffix(".js").read_text(encoding="utf-8"))
            evaluate("runCell().then(() => null)")
            for name in [PEER, *names]:
                if medians := [median(times) for times in evaluate("timeNextCell()")]:
                    slowest[name] = max(medians)
                    print(f"{name}: {', '.join(f'{ms:.0f}' for ms in medians)} ms", flush=True)
    peer = slowest.pop(PEER)
    typical = median(slowest.values())
    print(f"\nEach widget's slowest slider: median {typical:.0f} ms, against {peer:.0f} ms.")
    print("Over 100 ms:", {name: round(ms) for name, ms in slowest.items() if ms > 100})


if __name__ == "__main__":
    main(sys.argv[1:] or NAMES)
