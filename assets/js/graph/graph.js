// Draws Plotly figures, for the page's `Graph` (see dashboard/views.py) and for the report.
// A time graph, whose figure has `layout.meta.time`, sends a bubbling "turnback:drawn" event after each drawing or zoom.
(() => {
  "use strict";

  // Plotly drops its listeners, and gives the element a new `on`, whenever it starts a graph afresh.
  const listening = new WeakSet();
  // What Plotly last drew on each train graph, as text.
  const sheets = new WeakMap();

  function announce(graph) {
    if (graph.layout?.meta?.time && graph._fullLayout?.xaxis?._length) {
      turnback.drawTraces(graph);
      graph.dispatchEvent(new CustomEvent("turnback:drawn", { bubbles: true }));
    }
  }

  async function draw(graph, figure, config) {
    const { meta, ...settings } = figure.layout;
    const data = turnback.takeTraces(graph, figure);
    const sheet = meta?.chains && JSON.stringify(settings);
    // Another plan for the same settings mostly has the same axes and labels.
    if (sheet && sheet === sheets.get(graph) && graph.layout) {
      graph.layout.meta = meta;
      return announce(graph);
    }
    sheets.set(graph, sheet);
    // Plotly writes into the layout that it is given.
    const layout = { ...structuredClone(settings), meta };
    turnback.labelAhead(graph, layout);
    await Plotly.react(graph, { data, layout, config });
    if (!graph.on || listening.has(graph.on)) return;
    listening.add(graph.on);
    graph.on("plotly_afterplot", () => announce(graph));
    graph.on("plotly_relayouting", () => turnback.drawTraces(graph, true));
    announce(graph);
  }

  // The page does not wait for Plotly, which is by far its largest script.
  const plotlyLoaded = () => new Promise((resolve) => document.getElementById("plotly").addEventListener("load", resolve));

  function Graph({ id, figure, config }) {
    const holder = React.useRef(null);

    React.useLayoutEffect(() => {
      const graph = holder.current;
      let [drawn, replaced] = [false, false];
      async function fit() {
        if (!window.Plotly) await plotlyLoaded();
        // A graph that is out of sight has no size, and is drawn once it has.
        if (replaced || !figure || !graph.clientWidth) return;
        if (!drawn) return (drawn = true), draw(graph, figure, config);
        const { width, height } = graph._fullLayout;
        if (Math.hypot(width - graph.clientWidth, height - graph.clientHeight) > 1.5) Plotly.Plots.resize(graph);
      }
      const resizing = new ResizeObserver(fit);
      resizing.observe(graph);
      fit();
      return () => ((replaced = true), resizing.disconnect());
    }, [figure]);

    React.useLayoutEffect(() => {
      const graph = holder.current;
      return () => void window.Plotly?.purge(graph);
    }, []);

    return React.createElement("div", { id, className: "graph" }, React.createElement("div", { ref: holder }));
  }

  Object.assign((window.turnback ??= {}), { draw, Graph });
})();
