// Draws a train graph's traces over the axes that Plotly draws, with one path for each trace of lines.
// Plotly makes and styles an element for every service, which is most of the time that it takes over the figure.
(() => {
  "use strict";

  /** @typedef {number[] | { bdata: string }} Values A list, or 32-bit floats in base64. NaN lifts the line. */
  /** @typedef {{ color: string | string[], width: number, dash?: string }} Stroke */
  /** @typedef {{ symbol: string, size: number, color: string | string[], line: Stroke }} Marker */
  /** @typedef {{ name: string, x: Values, y: Values, line: Stroke, marker?: Marker }} Trace */
  /** @typedef {{ range: number[], _length: number, _offset: number }} Axis */
  /** @typedef {HTMLElement & { _fullLayout: { xaxis: Axis, yaxis: Axis } }} Graph */
  /** @typedef {{ traces: Trace[], layer: SVGElement, view?: string }} Drawing */

  // A corner that is nearer than this many pixels to the one before cannot be seen.
  const LEAST_STEP = 1;
  /** @type {WeakMap<Graph, Drawing>} */
  const drawings = new WeakMap();
  /** @type {WeakMap<Values, ArrayLike<number>>} */
  const decoded = new WeakMap();

  /** @param {Values} values */
  function numbers(values) {
    if (Array.isArray(values)) return values;
    const known = decoded.get(values);
    if (known) return known;
    const text = atob(values.bdata);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    const floats = new Float32Array(bytes.buffer);
    decoded.set(values, floats);
    return floats;
  }

  /**
   * @param {Values} values
   * @param {Axis} axis
   * @param {number} start The value at the left or the top.
   * @param {number} end
   */
  function pixels(values, { _length }, start, end) {
    const [given, scale] = [numbers(values), _length / (end - start)];
    const found = new Float32Array(given.length);
    for (let at = 0; at < given.length; at++) found[at] = (given[at] - start) * scale;
    return found;
  }

  /**
   * The lines as an SVG path in tenths of a pixel, less what lies to the left or the right of the view.
   * Whole numbers are several times quicker to write and to read.
   * @param {Float32Array} xs
   * @param {Float32Array} ys
   * @param {number} width
   */
  function pathOf(xs, ys, width) {
    let path = "";
    let last = -1;
    for (let at = 1; at < xs.length; at++) {
      const inView = Math.max(xs[at - 1], xs[at]) >= 0 && Math.min(xs[at - 1], xs[at]) <= width;
      if (!inView) {
        last = -1;
        continue;
      }
      if (last < 0) path += `M${Math.round(10 * xs[(last = at - 1)])} ${Math.round(10 * ys[last])}`;
      const unseen = Math.abs(xs[at] - xs[last]) + Math.abs(ys[at] - ys[last]) < LEAST_STEP;
      if (unseen && Number.isFinite(xs[at + 1])) continue;
      path += ` ${Math.round(10 * xs[at])} ${Math.round(10 * ys[at])}`;
      last = at;
    }
    return path;
  }

  /**
   * @param {Stroke} stroke
   * @param {string} d
   */
  function line({ color, width, dash = "none" }, d) {
    const path = turnback.shape("path", { class: "js-line", d, transform: "scale(0.1)" });
    Object.assign(path.style, { stroke: color, strokeWidth: width, strokeDasharray: dash });
    return path;
  }

  /**
   * @param {Marker} marker
   * @param {number} at Its place in the trace.
   * @param {number} x
   * @param {number} y
   */
  function mark({ symbol, size, color, line: edge }, at, x, y) {
    const own = (/** @type {string | string[]} */ colours) => (Array.isArray(colours) ? colours[at] : colours);
    const box = { x: x - size / 2, y: y - size / 2, width: size, height: size, rx: symbol === "circle" ? size : 0 };
    const made = turnback.shape("rect", { class: "point", ...box });
    Object.assign(made.style, { fill: own(color), stroke: own(edge.color), strokeWidth: edge.width });
    return made;
  }

  /**
   * Elements have Plotly's classes, so that one style sheet serves the page and the printout, which Plotly draws.
   * @param {Trace} trace
   * @param {{ xaxis: Axis, yaxis: Axis }} axes
   */
  function group({ name, x, y, line: stroke, marker }, { xaxis, yaxis }) {
    const xs = pixels(x, xaxis, xaxis.range[0], xaxis.range[1]);
    const ys = pixels(y, yaxis, yaxis.range[1], yaxis.range[0]);
    const made = turnback.shape("g", { "data-name": name });
    if (marker) xs.forEach((across, at) => made.append(mark(marker, at, across, ys[at])));
    else made.append(line(stroke, pathOf(xs, ys, xaxis._length)));
    return made;
  }

  /**
   * Follows new traces, or a new size or zoom.
   * @param {Graph} graph
   */
  function drawTraces(graph) {
    const drawing = drawings.get(graph);
    if (!drawing) return;
    const { xaxis, yaxis } = graph._fullLayout;
    // Above the axes, and below Plotly's second picture, which has the zoom's box.
    if (!drawing.layer.isConnected) graph.querySelector(".main-svg")?.after(drawing.layer);
    const box = `left: ${xaxis._offset}px; top: ${yaxis._offset}px; width: ${xaxis._length}px; height: ${yaxis._length}px`;
    const view = `${box} ${xaxis.range} ${yaxis.range}`;
    if (view === drawing.view) return;
    drawing.view = view;
    drawing.layer.style.cssText = box;
    drawing.layer.replaceChildren(...drawing.traces.map((trace) => group(trace, { xaxis, yaxis })));
  }

  /**
   * Keeps a train graph's traces for `drawTraces`, and gives those that Plotly is to draw.
   * @param {Graph} graph
   * @param {{ data: Trace[], layout: any }} figure
   */
  function takeTraces(graph, { data, layout }) {
    const layer = drawings.get(graph)?.layer;
    if (!layout.meta?.chains) {
      layer?.remove();
      drawings.delete(graph);
      return data;
    }
    drawings.set(graph, {
      traces: data,
      layer: layer ?? turnback.shape("svg", { class: "graph-traces", "aria-hidden": true }),
    });
    // Plotly finds the whole day only on axes that have a trace.
    const { minallowed, maxallowed } = layout.xaxis.autorangeoptions;
    return [{ type: "scatter", mode: "none", hoverinfo: "skip", x: [minallowed, maxallowed], y: [0, 1] }];
  }

  Object.assign((window.turnback ??= {}), { takeTraces, drawTraces });
})();
