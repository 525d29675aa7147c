// A zoom on one time graph is followed by all the others on its screen. Train graphs share stations too.
// Other views read `turnback.timeRange(element)`, and listen on the document for "turnback:range".
(() => {
  "use strict";

  // By screen: { time, stations, revisions }. A range is null where it is not zoomed.
  const zooms = new WeakMap();
  const listening = new WeakSet();

  const screenOf = (element) => element.closest(".stage > .panel") ?? document.body;
  const isTrainGraph = (graph) => Boolean(graph.layout.meta.chains);
  const same = (one, other) => one.every((end, at) => Math.abs(end - other[at]) < 1e-6);

  function timeGraphs(element) {
    const onShow = (graph) =>
      graph.layout?.meta?.time && graph._fullLayout?.xaxis && graph.checkVisibility({ visibilityProperty: true });
    return [...screenOf(element).querySelectorAll(".js-plotly-plot")].filter(onShow);
  }

  function follow(graph, { time, stations }) {
    const { xaxis, yaxis } = graph._fullLayout;
    const changes = {};
    if (time && !same(time, xaxis.range)) changes["xaxis.range"] = [...time];
    if (!time && !xaxis.autorange) changes["xaxis.autorange"] = true;
    const levels = stations ?? graph.layout.meta.labels?.range;
    if (isTrainGraph(graph) && !same(levels, yaxis.range)) changes["yaxis.range"] = [...levels];
    // Unlike `relayout`, `update` sends no event that would be taken for another zoom.
    if (Object.keys(changes).length) Plotly.update(graph, {}, changes);
  }

  function setZoom(element, zoom) {
    const revisions = timeGraphs(element).map((graph) => graph.layout.uirevision);
    zooms.set(screenOf(element), { ...zoom, revisions });
    document.dispatchEvent(new CustomEvent("turnback:range"));
  }

  function align(element) {
    const graphs = timeGraphs(element);
    const zoom = zooms.get(screenOf(element));
    if (!zoom || !graphs.length) return;
    const sameLine = graphs.some((graph) => zoom.revisions.includes(graph.layout.uirevision));
    if (!sameLine) setZoom(element, { time: graphs[0].layout.meta.peak ?? null, stations: null });
    for (const graph of graphs) follow(graph, zooms.get(screenOf(element)));
  }

  // Plotly must finish one drawing before it is asked for another.
  const alignSoon = (graph) => requestAnimationFrame(() => align(graph));

  function lead(graph, changes) {
    if (!graph.layout.meta?.time || !Object.keys(changes).some((name) => /^[xy]axis.*range/.test(name))) return;
    const { xaxis, yaxis } = graph._fullLayout;
    const time = xaxis.autorange ? null : [...xaxis.range];
    const kept = time && zooms.get(screenOf(graph))?.stations;
    setZoom(graph, { time, stations: isTrainGraph(graph) && !yaxis.autorange ? [...yaxis.range] : kept });
    alignSoon(graph);
  }

  const comingIntoView = new ResizeObserver((entries) => entries.forEach(({ target }) => alignSoon(target)));

  document.addEventListener("turnback:drawn", ({ target: graph }) => {
    if (!listening.has(graph.on)) {
      listening.add(graph.on);
      graph.on("plotly_relayout", (changes) => lead(graph, changes));
      comingIntoView.observe(graph);
    }
    alignSoon(graph);
  });

  const timeRange = (element) => zooms.get(screenOf(element))?.time ?? null;
  Object.assign((window.turnback ??= {}), { timeGraphs, timeRange });
})();
