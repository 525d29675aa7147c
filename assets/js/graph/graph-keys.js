// The keyboard on a time graph: up and down go from chain to chain, + and - zoom, left and right pan, Home shows the day.
(() => {
  "use strict";

  const HELP = "Plus and minus zoom, left and right pan, Home shows the whole day, up and down go from train to train.";

  function zoom(graph, factor, shift = 0) {
    const { range } = graph._fullLayout.xaxis;
    const { minallowed: first, maxallowed: last } = graph.layout.xaxis.autorangeoptions;
    const length = Math.max(60, (range[1] - range[0]) * factor);
    if (length >= last - first) return showAll(graph);
    const start = Math.max(first, Math.min(last - length, (range[0] + range[1]) / 2 + (shift - 0.5) * length));
    Plotly.relayout(graph, { "xaxis.range": [start, start + length] });
  }

  function showAll(graph) {
    const levels = graph.layout.meta.chains && graph.layout.meta.labels.range;
    Plotly.relayout(graph, { "xaxis.autorange": true, ...(levels && { "yaxis.range": [...levels] }) });
  }

  const ACTIONS = {
    "+": (graph) => zoom(graph, 0.5),
    "=": (graph) => zoom(graph, 0.5),
    "-": (graph) => zoom(graph, 2),
    ArrowLeft: (graph) => zoom(graph, 1, -0.25),
    ArrowRight: (graph) => zoom(graph, 1, 0.25),
    Home: showAll,
    ArrowDown: (graph) => turnback.stepChain(graph, 1),
    ArrowUp: (graph) => turnback.stepChain(graph, -1),
  };

  document.addEventListener("turnback:drawn", ({ target: graph }) => {
    const name = graph.layout.meta.chains ? "Train graph" : "Chart";
    Object.assign(graph, { tabIndex: 0, role: "application", ariaLabel: `${name}. ${HELP}` });
  });

  document.addEventListener("keydown", (event) => {
    const { target, key, ctrlKey, metaKey, altKey } = event;
    if (!target.layout?.meta?.time || !ACTIONS[key] || ctrlKey || metaKey || altKey) return;
    event.preventDefault();
    ACTIONS[key](target);
  });

  (window.turnback ??= {}).showWholeDay = showAll;
})();
