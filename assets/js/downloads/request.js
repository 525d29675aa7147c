// Asks for a file, and says how the train graph on show is zoomed and coloured, which a picture keeps.
(() => {
  "use strict";

  /** A `GraphView` of dashboard/reporting/exports/pictures.py. */
  function graphView() {
    /** @type {any[]} */
    const graphs = [...document.querySelectorAll(".js-plotly-plot")];
    const graph = graphs.find((each) => each.layout?.meta?.chains && each.checkVisibility());
    if (!graph) return {};
    const { xaxis, yaxis } = graph._fullLayout;
    const { uirevision: revision, meta } = graph.layout;
    const isLit = turnback.selection.chainIn({ revision, plan: meta.chains.plan }) !== null;
    const [bottom, top] = yaxis.range;
    return {
      times: xaxis.autorange ? null : xaxis.range.map(Math.round),
      levels: top > 0 || bottom < 1 ? [top, bottom] : null,
      by_load: Boolean(meta.chains.byLoad),
      followed: isLit ? { [meta.chains.plan]: turnback.selection.get().service } : {},
    };
  }

  /** @param {(number | null)[]} clicks */
  function ask(clicks) {
    if (!clicks.some(Boolean)) return dash_clientside.no_update;
    return { format: dash_clientside.callback_context.triggered_id.download, graph: graphView(), at: Date.now() };
  }

  window.dash_clientside = { ...window.dash_clientside, downloadRequest: { ask } };
})();
