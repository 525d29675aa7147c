// A graph that opens on the peak, given in `layout.meta.peak`, gets a button for the whole day and back.
// graph-links.js has the other graphs on its screen follow.
(() => {
  "use strict";

  /** @typedef {HTMLElement & { layout: { meta: { peak?: number[], peakName?: string }, xaxis: { autorange?: boolean, range: number[] } } }} Graph */

  /** @param {Graph} graph */
  function addButton(graph) {
    const button = Object.assign(document.createElement("button"), { type: "button", className: "graph-peak" });
    button.addEventListener("click", () => {
      const { meta, xaxis } = graph.layout;
      Plotly.relayout(graph, xaxis.autorange ? { "xaxis.range": meta.peak?.slice() } : { "xaxis.autorange": true });
    });
    return graph.appendChild(button);
  }

  document.addEventListener("turnback:drawn", ({ target }) => {
    const graph = /** @type {Graph} */ (target);
    const button = graph.querySelector(".graph-peak");
    graph.classList.toggle("is-on-peak", String(graph.layout.meta.peak) === String(graph.layout.xaxis.range));
    if (!graph.layout.meta.peak) return button?.remove();
    (button ?? addButton(graph)).textContent = graph.layout.xaxis.autorange ? `Show the ${graph.layout.meta.peakName}` : "Show the whole day";
  });
})();
