"""Send a ``Scene`` to the browser, where ``scene.js`` draws it on a canvas."""

import json
from pathlib import Path

import anywidget
import traitlets
from PIL import Image

from adcs_lib.widgets._picture import HEIGHT, WIDTH
from adcs_lib.widgets._scene_still import scene_still
from adcs_lib.widgets.scene import Scene


class _Canvas(anywidget.AnyWidget):
    _esm = Path(__file__).with_name("scene.js").read_text(encoding="utf-8")
    size = traitlets.List([WIDTH, HEIGHT]).tag(sync=True)
    # As text, because ipywidgets would search every nested list of points for binary data.
    scene = traitlets.Unicode("{}").tag(sync=True)


class ScenePanel:
    def __init__(self) -> None:
        self.widget = _Canvas()

    def draw(self, scene: Scene) -> None:
        self._scene = scene._as_json()
        self.widget.scene = json.dumps(self._scene, default=lambda number: number.tolist())

    def still(self) -> Image.Image:
        return scene_still(self._scene)
