// Adopts every Plotly graph on the page whose figure carries Turnback's marks in `layout.meta`.
// After each drawing or zoom, the graph sends a bubbling "turnback:drawn" event for the other scripts.
(() => {
  "use strict";

  const graphs = document.getElementsByClassName("js-plotly-plot");
  // Plotly drops its listeners, and gives the element a new `on`, whenever it starts a graph afresh.
  const listening = new WeakSet();

  function announce(graph) {
    if (graph.layout?.meta?.time && graph._fullLayout?.xaxis?._length) {
      graph.dispatchEvent(new CustomEvent("turnback:drawn", { bubbles: true }));
    }
  }

  function adopt() {
    for (const graph of graphs) {
      if (!graph.on || listening.has(graph.on)) continue;
      listening.add(graph.on);
      graph.on("plotly_afterplot", () => announce(graph));
      announce(graph);
    }
  }

  new MutationObserver(adopt).observe(document.documentElement, { childList: true, subtree: true });
  document.addEventListener("DOMContentLoaded", adopt);
})();
