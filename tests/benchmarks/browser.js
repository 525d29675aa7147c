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
    marks.graphs.push({ services: target.layout.meta.chains.services.length, time: await painted() });
  });
  addEventListener("turnback:selection", async () => (marks.lit = await painted()), true);

  // From the last input to the next graph, leaving out any that has so many services.
  function wait(services) {
    const next = marks.graphs.find((each) => each.time > marks.input && each.services !== services);
    return next && next.time - marks.input;
  }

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

  // The baselines: Plotly alone draws the same figure, with none of the dashboard's code.
  const bareFigure = () => JSON.stringify({ data: graph().data, layout: { ...graph().layout, meta: null } });

  async function drawAlone(figure) {
    const box = document.body.appendChild(document.createElement("div"));
    box.style = "position: fixed; top: 0; z-index: 999; width: 1120px; height: 450px";
    await Plotly.newPlot(box, JSON.parse(figure));
    return box;
  }

  async function bareStart(src, figure) {
    const start = performance.now();
    await new Promise((onload) => document.head.append(Object.assign(document.createElement("script"), { src, onload })));
    await drawAlone(figure);
    return (await painted()) - start;
  }

  async function bareRedraw() {
    const [box, figure] = [await drawAlone(bareFigure()), JSON.parse(bareFigure())];
    const start = await painted();
    await Plotly.react(box, figure);
    const time = (await painted()) - start;
    Plotly.purge(box);
    box.remove();
    return time;
  }

  return { marks, wait, recordFrames, frameTimes, bareFigure, bareStart, bareRedraw };
})();
