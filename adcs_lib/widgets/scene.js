// Draws a Scene (scene.py) on a canvas that the reader can turn. _scene_still.py mirrors it.

const FAINT = 0.28;
const TITLE_HEIGHT = 24;
const PAINT_ORDER = ["globe", "face", "patch", "line", "points", "label"];
const KEY_TURNS = { ArrowLeft: [8, 0], ArrowRight: [-8, 0], ArrowUp: [0, -8], ArrowDown: [0, 8] };

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const blend = (a, b, t) => a.map((x, i) => x + t * (b[i] - x));
const rowTimes = (v, m) => [0, 1, 2].map((j) => v[0] * m[0][j] + v[1] * m[1][j] + v[2] * m[2][j]);
const clamp = (x, low, high) => Math.min(high, Math.max(low, x));

class Painter {
  constructor(context, scene, [width, height], turned) {
    const az = ((scene.azimuth + turned.azimuth) * Math.PI) / 180;
    const el = ((scene.elevation + turned.elevation) * Math.PI) / 180;
    Object.assign(this, { context, width, height, taken: [] });
    this.toward = [Math.cos(el) * Math.cos(az), Math.cos(el) * Math.sin(az), Math.sin(el)];
    this.right = [-Math.sin(az), Math.cos(az), 0];
    this.up = [-Math.sin(el) * Math.cos(az), -Math.sin(el) * Math.sin(az), Math.cos(el)];
    this.scale = (height - TITLE_HEIGHT) / 2 / scene.extent;
    this.solids = scene.items.filter(({ kind }) => kind === "box" || kind === "globe");
  }

  project(point) {
    return [
      this.width / 2 + this.scale * dot(point, this.right),
      (this.height + TITLE_HEIGHT) / 2 - this.scale * dot(point, this.up),
    ];
  }

  // Does the ray from the point to the camera meet a box or a globe's far side?
  hidden(point) {
    return this.solids.some(({ kind, radius, inverse, points: [center] }) => {
      if (kind === "globe") {
        const depth = dot(point, this.toward);
        const distance = Math.hypot(...point);
        return depth < 0 && distance > 0.99 * radius && distance ** 2 - depth ** 2 < radius ** 2;
      }
      const start = rowTimes(point.map((x, i) => x - center[i]), inverse);
      const step = rowTimes(this.toward, inverse);
      const crossings = start.map((x, i) => [-1, 1].map((side) => (side - x) / (step[i] + 1e-12)));
      const entry = Math.max(...crossings.map((pair) => Math.min(...pair)));
      const leave = Math.min(...crossings.map((pair) => Math.max(...pair)));
      return entry < leave && leave > 0.01;
    });
  }

  trace(screenPoints) {
    this.context.beginPath();
    screenPoints.forEach(([x, y]) => this.context.lineTo(x, y));
  }

  fill(color, alpha = 1) {
    Object.assign(this.context, { fillStyle: color, globalAlpha: alpha });
    this.context.fill();
  }

  stroke(color, width, alpha = 1, dashed = false) {
    Object.assign(this.context, { strokeStyle: color, lineWidth: width, globalAlpha: alpha });
    this.context.setLineDash(dashed ? [3.7 * width, 1.6 * width] : []);
    this.context.stroke();
  }

  disc(point, radius) {
    this.context.beginPath();
    this.context.arc(...this.project(point), radius, 0, 2 * Math.PI);
  }

  globe({ points, radius }) {
    this.disc(points[0], this.scale * radius);
    this.fill("#F7F9FB");
    this.stroke("#C9CDD2", 1);
  }

  face({ points, normal, color }) {
    if (dot(normal, this.toward) <= 0) return;
    this.trace(points.map((p) => this.project(p)));
    this.context.closePath();
    this.fill(color);
    this.stroke("#4A4F55", 1.1);
  }

  patch({ points, color, opacity }) {
    this.trace(points.map((p) => this.project(p)));
    this.fill(color, opacity);
  }

  line({ points, color, width, dashed, arrow }) {
    if (points.length < 2) return;
    // Cut into short pieces, so that a line can pass behind something.
    const pieces = Math.max(1, Math.floor(40 / points.length));
    const fine = [points[0]];
    for (let i = 1; i < points.length; i++) {
      for (let n = 1; n <= pieces; n++) fine.push(blend(points[i - 1], points[i], n / pieces));
    }
    const alphas = fine.slice(1).map((p, i) => (this.hidden(blend(fine[i], p, 0.5)) ? FAINT : 1));
    let screen = fine.map((p) => this.project(p));
    if (arrow) screen = this.arrowhead(screen, color, width, alphas.at(-1));
    let start = 0;
    alphas.forEach((alpha, i) => {
      if (alphas[i + 1] === alpha) return;
      this.trace(screen.slice(start, i + 2));
      this.stroke(color, width, alpha, dashed);
      start = i + 1;
    });
  }

  // Paints the head, and returns the shaft shortened so that it does not blunt the tip.
  arrowhead(screen, color, width, alpha) {
    const tip = screen.at(-1);
    const fromTip = ([x, y]) => Math.hypot(x - tip[0], y - tip[1]);
    if (fromTip(screen[0]) < 1) return screen;
    const base = blend(tip, screen[0], Math.min(1, (6 + 2.5 * width) / fromTip(screen[0])));
    const [dx, dy] = [0.38 * (base[1] - tip[1]), 0.38 * (tip[0] - base[0])];
    this.trace([tip, [base[0] + dx, base[1] + dy], [base[0] - dx, base[1] - dy]]);
    this.fill(color, alpha);
    return screen.map((p) => (fromTip(p) < fromTip(base) ? base : p));
  }

  points({ points, color, size }) {
    for (const point of points) {
      this.disc(point, size);
      this.fill(color, this.hidden(point) ? FAINT : 0.85);
    }
  }

  // Writes beyond the first point, away from the second, clear of earlier labels.
  label({ points, text, color }) {
    const [tip, tail] = [this.project(points[0]), this.project(points.at(-1))];
    const half = 4.2 * text.length;
    const length = Math.max(Math.hypot(tip[0] - tail[0], tip[1] - tail[1]), 1e-6);
    const away = tip.map((x, i) => (x - tail[i]) / length);
    const x = clamp(tip[0] + away[0] * (half + 6), half + 2, this.width - half - 2);
    let y = clamp(tip[1] + away[1] * 12, TITLE_HEIGHT + 10, this.height - 10);
    const nudge = y < this.height / 2 ? 4 : -4;
    const collides = ([u, v, w]) => Math.abs(x - u) < half + w && Math.abs(y - v) < 16;
    while (this.taken.some(collides)) y += nudge;
    this.taken.push([x, y, half]);
    this.write(text, x, y, color, "bold 14px");
  }

  write(text, x, y, color, font, textAlign = "center") {
    const style = { font: `${font} sans-serif`, textAlign, textBaseline: "middle", globalAlpha: 1 };
    Object.assign(this.context, style, { strokeStyle: "white", lineWidth: 3, fillStyle: color });
    this.context.setLineDash([]);
    this.context.strokeText(text, x, y);
    this.context.fillText(text, x, y);
  }
}

function render({ model, el }) {
  const [width, height] = model.get("size");
  const sharpness = Math.max(2, window.devicePixelRatio);
  const canvas = document.createElement("canvas");
  Object.assign(canvas, { width: width * sharpness, height: height * sharpness, tabIndex: 0 });
  canvas.className = "adcs-scene";
  canvas.style.cssText = `width:${width}px;max-width:100%;cursor:grab;touch-action:pan-y`;
  canvas.setAttribute("role", "img");
  // Otherwise JupyterLab takes the arrow keys to move between cells.
  canvas.dataset.lmSuppressShortcuts = "true";
  el.style.maxWidth = "100%";
  el.append(canvas);

  const context = canvas.getContext("2d");
  context.scale(sharpness, sharpness);
  context.lineJoin = "round";
  const turned = { azimuth: 0, elevation: 0 };
  let scene;

  function load() {
    scene = JSON.parse(model.get("scene"));
    paint();
  }

  function paint() {
    if (!scene.items) return;
    Object.assign(context, { fillStyle: "white", globalAlpha: 1 });
    context.fillRect(0, 0, width, height);
    const painter = new Painter(context, scene, [width, height], turned);
    for (const kind of PAINT_ORDER) {
      for (const item of scene.items) if (item.kind === kind) painter[kind](item);
    }
    painter.write(scene.title, width / 2, 14, "#1A1A1A", "15px");
    painter.write("drag to turn", width - 4, height - 8, "#7A7A7A", "11px", "right");
    canvas.setAttribute("aria-label", `${scene.title}. Arrow keys turn this view; Home resets it.`);
  }

  function turn(azimuth, elevation) {
    const start = scene.elevation;
    turned.azimuth += azimuth;
    turned.elevation = clamp(turned.elevation + elevation, -90 - start, 90 - start);
    paint();
  }

  const reset = () => turn(-turned.azimuth, -turned.elevation);
  let last;
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    last = event;
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    turn(0.5 * (last.clientX - event.clientX), 0.5 * (event.clientY - last.clientY));
    last = event;
  });
  canvas.addEventListener("dblclick", reset);
  canvas.addEventListener("keydown", (event) => {
    if (event.key === "Home") reset();
    else if (event.key in KEY_TURNS) turn(...KEY_TURNS[event.key]);
    else return;
    event.preventDefault();
    event.stopPropagation();
  });

  model.on("change:scene", load);
  load();
  return () => model.off("change:scene", load);
}

export default { render };
