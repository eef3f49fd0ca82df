"""What is paid once: imports, and compiling. Each is timed in a fresh process."""

import json
from tempfile import TemporaryDirectory

from benchmarks.speed._child import ROOT, run_python

_SCRIPT = """
import time
{before}
start = time.process_time()
try:
    exec({code!r})
    print(time.process_time() - start)
except ImportError:
    print("null")
"""
_NUMERICAL = "attitude, control, determination, dynamics, environment, hardware, simulation"
_SIMULATION = "from adcs_lib import simulation"
_FLIGHT = "simulation.detumble([0, 0, 0.1], 2)"
_MISSION = "simulation.fly_mission(orbits=0.001)"


def measure():
    """Yield each cost's name and its seconds, which are None for a missing peer."""
    yield "Import NumPy", _seconds("import numpy", before="")
    yield "Then the numerical packages", _seconds(f"from adcs_lib import {_NUMERICAL}, telemetry")
    yield "Or `widgets`, with Matplotlib", _seconds("from adcs_lib import widgets")
    yield "Or `symbolic`, with SymPy", _seconds("from adcs_lib import symbolic")
    yield "Chapter 16's first cell, with all its imports", _seconds(_first_cell("16"), before="")
    with TemporaryDirectory() as cache:
        for name, code in (
            ("The first flight ever, which compiles the plant", _FLIGHT),
            ("Then the first mission ever, which compiles its filter", _MISSION),
            ("A later session's first flight", _FLIGHT),
            ("Or its first mission", _MISSION),
        ):
            yield name, _seconds(code, before=_SIMULATION, NUMBA_CACHE_DIR=cache)
    yield "Peer: import SciPy's `Rotation`", _seconds("import scipy.spatial.transform")
    yield "Peer: import wmm-calculator", _seconds("import wmm")
    yield "Peer: import Basilisk", _seconds("import benchmarks.speed._basilisk", before=_SIMULATION)


def _seconds(code, before="import numpy", **environment):
    script = _SCRIPT.format(before=before, code=code)
    return json.loads(run_python("-c", script, MPLBACKEND="agg", **environment))


def _first_cell(chapter):
    [path] = (ROOT / "notebooks").glob(f"{chapter}_*.ipynb")
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return next("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
