// Runs in the page before its own scripts, and times what the user sees. See browser.py.
window.stopwatch = (() => {
  const marks = { input: 0, press: 0, graphs: [], paintings: [] };
  const frame = () => new Promise((resolve) => requestAnimationFrame(resolve));
  // A task queued from an animation frame runs once that frame has been painted.
  const painted = () => frame().then(() => new Promise((resolve) => setTimeout(() => resolve(performance.now()))));
  const graph = () => document.querySelector("#train-graph .js-plotly-plot");

  for (const kind of ["keydown", "pointerup"]) {
    addEventListener(kind, (event) => (marks.input = event.timeStamp), true);
  }
  addEventListener("pointerdown", (event) => (marks.press = event.timeStamp), true);

  // A view's key names the plans that it shows, the short-turn one first.
  const keyOf = (view) => document.getElementById(`${view}-notice`)?.dataset.drawn?.split(" ")[0];

  // A plan is on screen in the first frame that has both its graph and its headline figures.
  let [shown, drawn] = [null, null];
  async function notePlan() {
    const figure = window.dash_component_api.getLayout("train-graph").props.figure;
    const key = keyOf("train-graph");
    if (!drawn || drawn !== figure?.layout.meta || key === shown || key !== keyOf("headlines")) return;
    shown = key;
    const [{ lists }, time] = [drawn.chains, await painted()];
    marks.graphs.push({ services: JSON.parse(lists).services.length, time });
  }
  addEventListener("turnback:drawn", ({ target }) => {
    if (target !== graph()) return;
    if (drawn !== target.layout.meta) painted().then((time) => marks.paintings.push(time));
    drawn = target.layout.meta;
    notePlan();
  });
  new MutationObserver(notePlan).observe(document, { attributeFilter: ["data-drawn"], subtree: true });
  addEventListener("turnback:selection", async () => (marks.lit = await painted()), true);

  // From the last "press" or other "input" to the next plan, leaving out any that has so many services.
  function wait(since, services) {
    const next = marks.graphs.find((each) => each.time > marks[since] && each.services !== services);
    return next && next.time - marks[since];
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
  // It has a trace for each colour and kind of line, two of depot marks, one shape of their stems, and every label.
  function bareFigure() {
    const { data } = window.dash_component_api.getLayout("train-graph").props.figure;
    const { meta, shapes, ...layout } = graph().layout;
    const path = JSON.parse(meta.chains.lists).moves.map(([, time, level, mark]) => `M${time},${level}L${time},${mark}`).join("");
    const { line } = data.find(({ name }) => name === "Stem");
    const stems = { type: "path", path, xref: "x", yref: "y", layer: "below", line };
    return JSON.stringify({ data: data.filter(({ name }) => name !== "Stem"), layout: { ...layout, shapes: [...shapes, stems] } });
  }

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
