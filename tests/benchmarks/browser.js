// Runs in the page before its own scripts, and times what the user sees. See browser.py.
window.stopwatch = (() => {
  const marks = { input: 0, graphs: [] };
  const frame = () => new Promise((resolve) => requestAnimationFrame(resolve));
  // A task queued from an animation frame runs once that frame has been painted.
  const painted = () => frame().then(() => new Promise((resolve) => setTimeout(() => resolve(performance.now()))));
  const graph = () => document.querySelector("#train-graph .js-plotly-plot");

  for (const kind of ["keydown", "pointerup"]) {
    addEventListener(kind, (event) => (marks.input = event.timeStamp), true);
  }

  let shown = "";
  addEventListener("turnback:drawn", async ({ target }) => {
    if (target !== graph()) return;
    const services = JSON.stringify(target.layout.meta.chains.services);
    if (services === shown) return;
    shown = services;
    marks.graphs.push(await painted());
  });
  addEventListener("turnback:selection", async () => (marks.lit = await painted()), true);

  let frames = null;
  async function recordFrames() {
    frames = [];
    while (frames) {
      const time = await frame();
      frames?.push(time);
    }
  }

  function frameTimes() {
    const times = frames;
    frames = null;
    return times.slice(1).map((time, at) => time - times[at]);
  }

  // The baseline: Plotly alone draws the same figure afresh, with none of the dashboard's code.
  async function bareRedraw() {
    const { data, layout, clientWidth, clientHeight } = graph();
    const figure = structuredClone({ data, layout: { ...layout, meta: null } });
    const box = document.body.appendChild(document.createElement("div"));
    box.style = `position: fixed; top: 0; z-index: 999; width: ${clientWidth}px; height: ${clientHeight}px`;
    await Plotly.newPlot(box, structuredClone(figure));
    const start = await painted();
    await Plotly.react(box, figure);
    const time = (await painted()) - start;
    Plotly.purge(box);
    box.remove();
    return time;
  }

  return { marks, recordFrames, frameTimes, bareRedraw };
})();
