"""Time each slider, from key press to new picture, in its chapter in JupyterLab.

python -m benchmarks.widget_latency [widget ...]
"""

import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import nbformat
from nbformat.v4 import new_code_cell

from benchmarks.bare_browser import bare_page
from tests.browser.lab import lab_server

CHAPTERS = sorted(Path(__file__).parents[1].glob("notebooks/[0-9][0-9]_*.ipynb"))
PEER = "interact"
# The counter changes after the widget's own callback, and messages arrive in order.
SET_UP = """
import ipywidgets
from adcs_lib import widgets

def show_counted(name, widget, controls):
    counter = ipywidgets.HTML("0").add_class("counter")
    for control in controls:
        control.observe(lambda _: setattr(counter, "value", str(int(counter.value) + 1)), "value")
    display(ipywidgets.VBox([widget, counter]), metadata={"timed": name})

def show_explorer(explorer):
    describe = getattr(explorer._describe, "func", explorer._describe)
    name = describe.__module__.rpartition(".")[2]
    show_counted(name, explorer, explorer.controls.values())

get_ipython().display_formatter.ipython_display_formatter.for_type(widgets.Explorer, show_explorer)
"""
SHOW_PEER = f"""
import matplotlib.pyplot as plt, numpy as np
plt.rcdefaults()
plt.switch_backend("inline")

def draw(frequency=10):
    x = np.linspace(0, 1, 500)
    plt.plot(x, np.sin(frequency * x))
    plt.show()

peer = ipywidgets.interactive(draw, frequency=(1, 20))
show_counted({PEER!r}, peer, peer.kwargs_widgets)
"""


def time_chapter(path):
    """Run it from the top, and yield each widget's name and its sliders' median times."""
    notebook = nbformat.read(path, 4)
    notebook.cells = [new_code_cell(SET_UP), *notebook.cells, new_code_cell(SHOW_PEER)]
    with TemporaryDirectory() as folder, lab_server(Path(folder), draw_every_cell=False) as url:
        nbformat.write(notebook, Path(folder, path.name))
        with bare_page(url(path.name)) as evaluate:
            evaluate(Path(__file__).with_suffix(".js").read_text(encoding="utf-8"))
            for _ in notebook.cells:
                name, sliders = evaluate("timeNextCell()")
                if sliders:
                    yield name, [median(times) for times in sliders]


def main(names):
    chapters = [
        path
        for path in CHAPTERS
        if not names or any(f".{name}(" in path.read_text(encoding="utf-8") for name in names)
    ]
    slowest, peers = {}, []
    for path in chapters:
        for name, medians in time_chapter(path):
            print(f"{path.name[:2]} {name}:", *(f"{ms:.0f}" for ms in medians), "ms", flush=True)
            if name == PEER:
                peers += medians
            elif not names or name in names:
                slowest[name] = max(slowest.get(name, 0), *medians)
    if not slowest:
        sys.exit(f"No chapter has a widget with a slider named {' or '.join(names)}.")
    typical, peer = median(slowest.values()), median(peers)
    print(f"\nThe slowest slider of {len(slowest)} widgets: median {typical:.0f} ms.")
    print(f"{PEER}: median {peer:.0f} ms, from {min(peers):.0f} to {max(peers):.0f}.")
    print("Over 100 ms:", {name: round(ms) for name, ms in slowest.items() if ms > 100})


if __name__ == "__main__":
    main(sys.argv[1:])
