// Runs in JupyterLab's page, for widget_latency.py.

const STEPS = 21;
const pause = (ms) => new Promise((done) => setTimeout(done, ms));
const notebook = () => window.jupyterapp?.shell.currentWidget;

async function until(found) {
  while (!found()) await pause(100);
  return found();
}

async function runCell() {
  await until(() => notebook()?.sessionContext?.kernelDisplayStatus === "idle");
  const cell = notebook().content.activeCell;
  await jupyterapp.commands.execute("notebook:run-cell-and-select-next");
  return cell;
}

async function press(handle, key, area) {
  const changed = new Promise((done) =>
    new MutationObserver(done).observe(area.querySelector(".counter"), {
      subtree: true,
      childList: true,
    }),
  );
  const start = performance.now();
  for (const kind of ["keydown", "keyup"]) {
    handle.dispatchEvent(new KeyboardEvent(kind, { key, bubbles: true }));
  }
  await changed;
  await Promise.allSettled([...area.querySelectorAll("img")].map((picture) => picture.decode()));
  do await new Promise(requestAnimationFrame);
  while (area.querySelector("[aria-busy=true]"));
  return performance.now() - start;
}

// Only the first visit to a value counts, since a widget may remember what it drew there.
async function timeSlider(handle, area) {
  const value = (name) => Number(handle.getAttribute(`aria-value${name}`));
  const readout = handle.closest(".widget-slider").querySelector(".widget-readout");
  const ways = Object.entries({ ArrowRight: "max", ArrowLeft: "min" });
  if (value("now") - value("min") > value("max") - value("now")) ways.reverse();
  const seen = new Set();
  const times = [];
  for (const [key, end] of ways) {
    while (times.length < STEPS && value("now") !== value(end)) {
      seen.add(readout.textContent);
      const time = await press(handle, key, area);
      if (!seen.has(readout.textContent)) times.push(time);
      await pause(80);
    }
  }
  return times;
}

// Runs the next cell and steps each slider in it. Returns the widget's name, and times by slider.
async function timeNextCell() {
  const cell = await runCell();
  const outputs = cell.model.outputs?.toJSON() ?? [];
  const failure = outputs.find((output) => output.output_type === "error");
  if (failure) throw new Error(`A cell raised ${failure.ename}: ${failure.evalue}`);
  const name = outputs.find((output) => output.metadata?.timed)?.metadata.timed;
  if (!name) return [null, []];
  const area = cell.outputArea.node;
  await until(() => area.querySelector(".counter"));
  area.scrollIntoView({ block: "center" });
  await pause(500);
  const sliders = [];
  for (const handle of area.querySelectorAll(".noUi-handle")) {
    sliders.push(await timeSlider(handle, area));
  }
  return [name, sliders];
}
