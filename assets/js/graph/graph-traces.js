// Draws a train graph's traces over the axes that Plotly draws, with a few paths for each trace of lines.
// Plotly makes and styles an element for every service, which is most of the time that it takes over the figure.
// So it does for every mark of a figure that has `layout.meta.dots`, and those are drawn here too.
(() => {
  "use strict";

  /** @typedef {number[] | { bdata: string }} Values A list, or 32-bit floats in base64. NaN lifts the line. */
  /** @typedef {{ color: string | string[], width: number, dash?: string }} Stroke */
  /** @typedef {{ symbol: string, size: number, color: string | string[], line: Stroke }} Marker */
  /** @typedef {{ name: string, x: Values, y: Values, line: Stroke, marker?: Marker, visible?: unknown }} Trace */
  /** @typedef {{ range: number[], _length: number, _offset: number }} Axis */
  /** @typedef {HTMLElement & { _fullLayout: { xaxis: Axis, yaxis: Axis } }} Graph */
  /** @typedef {{ picture: SVGElement, scale: string, left: number, top: number, spare: number }} Drawn */
  /** @typedef {{ traces: Trace[], dots: boolean, frame: HTMLElement, drawn?: Drawn }} Drawing */

  // A corner that is nearer than this many pixels to the one before cannot be seen.
  const LEAST_STEP = 1;
  // In characters. Each path costs time to make, but one that crosses itself often is slow to turn into pixels.
  const FULL_PATH = 3000;
  /** @type {Record<string, (half: number) => string>} Plotly's symbols, drawn from their middle. */
  const DOTS = {
    circle: (r) => `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
    square: (r) => `m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}z`,
    "diamond-open": (r) => `m${-1.3 * r} 0l${1.3 * r} ${-1.3 * r}l${1.3 * r} ${1.3 * r}l${-1.3 * r} ${1.3 * r}z`,
    "triangle-up-open": (r) => `m${-1.15 * r} ${r / 2}h${2.3 * r}l${-1.15 * r} ${-1.5 * r}z`,
  };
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
   * The lines as SVG paths in tenths of a pixel, less what lies beyond `left` or `right`.
   * Whole numbers are several times quicker to write and to read.
   * @param {Float32Array} xs
   * @param {Float32Array} ys
   * @param {number} left
   * @param {number} right
   */
  function pathsOf(xs, ys, left, right) {
    const full = [];
    let path = "";
    let last = -1;
    for (let at = 1; at < xs.length; at++) {
      const inView = Math.max(xs[at - 1], xs[at]) >= left && Math.min(xs[at - 1], xs[at]) <= right;
      if (!inView) {
        last = -1;
        continue;
      }
      if (last < 0) {
        if (path.length > FULL_PATH) {
          full.push(path);
          path = "";
        }
        last = at - 1;
        path += `M${Math.round(10 * xs[last])} ${Math.round(10 * ys[last])}`;
      }
      const unseen = Math.abs(xs[at] - xs[last]) + Math.abs(ys[at] - ys[last]) < LEAST_STEP;
      if (unseen && Number.isFinite(xs[at + 1])) continue;
      path += ` ${Math.round(10 * xs[at])} ${Math.round(10 * ys[at])}`;
      last = at;
    }
    return [...full, path];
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
   * @param {number} spare The pixels to draw on either side of the view.
   */
  function group({ name, x, y, line: stroke, marker }, { xaxis, yaxis }, spare) {
    const xs = pixels(x, xaxis, xaxis.range[0], xaxis.range[1]);
    const ys = pixels(y, yaxis, yaxis.range[1], yaxis.range[0]);
    const made = turnback.shape("g", { "data-name": name });
    if (marker) xs.forEach((across, at) => made.append(mark(marker, at, across, ys[at])));
    else made.append(...pathsOf(xs, ys, -spare, xaxis._length + spare).map((d) => line(stroke, d)));
    return made;
  }

  /**
   * One path for all the marks of a trace, unless a click on the legend has hidden it.
   * @param {Trace} trace
   * @param {{ xaxis: Axis, yaxis: Axis }} axes
   */
  function dotsOf({ x, y, line, marker, visible = true }, { xaxis, yaxis }) {
    if (!marker || visible !== true) return [];
    const xs = pixels(x, xaxis, xaxis.range[0], xaxis.range[1]);
    const ys = pixels(y, yaxis, yaxis.range[1], yaxis.range[0]);
    const dot = DOTS[marker.symbol](marker.size / 2);
    const path = turnback.shape("path", { class: "dots", d: Array.from(xs, (across, at) => `M${across.toFixed(1)} ${ys[at].toFixed(1)}${dot}`).join("") });
    path.style[marker.symbol.endsWith("-open") ? "stroke" : "fill"] = line.color;
    return [path];
  }

  /**
   * Follows new traces, or a new size or zoom.
   * @param {Graph} graph
   * @param {boolean} dragging During a pan, the lines are drawn once with a screenful to either side, and then moved.
   */
  function drawTraces(graph, dragging = false) {
    const drawing = drawings.get(graph);
    if (!drawing) return;
    const { frame, traces, dots, drawn } = drawing;
    const { xaxis, yaxis } = graph._fullLayout;
    // Above the axes, and below Plotly's second picture, which has the zoom's box.
    if (!frame.isConnected) graph.querySelector(".main-svg")?.after(frame);
    const [[left, right], [bottom, top]] = [xaxis.range, yaxis.range];
    const [across, down] = [xaxis._length / (right - left), yaxis._length / (bottom - top)];
    const box = `left: ${xaxis._offset}px; top: ${yaxis._offset}px; width: ${xaxis._length}px; height: ${yaxis._length}px`;
    const scale = `${box} ${across.toPrecision(6)} ${down.toPrecision(6)} ${traces.map(({ visible }) => visible)}`;
    if (drawn?.scale === scale) {
      const [x, y] = [(drawn.left - left) * across, (drawn.top - top) * down];
      if (Math.abs(x) <= drawn.spare && (dragging || !(x || y))) {
        drawn.picture.style.translate = `${Math.round(x)}px ${Math.round(y)}px`;
        return;
      }
    }
    const spare = dragging && drawn?.scale === scale ? xaxis._length : 0;
    const picture = turnback.shape("svg", { "aria-hidden": true });
    if (dots) picture.append(...traces.toReversed().flatMap((trace) => dotsOf(trace, { xaxis, yaxis })));
    else picture.append(...traces.map((trace) => group(trace, { xaxis, yaxis }, spare)));
    frame.style.cssText = box;
    frame.replaceChildren(picture);
    drawing.drawn = { picture, scale, left, top, spare };
  }

  /**
   * Keeps a train graph's traces for `drawTraces`, and gives those that Plotly is to draw.
   * @param {Graph} graph
   * @param {{ data: Trace[], layout: any }} figure
   */
  function takeTraces(graph, { data, layout }) {
    const frame = drawings.get(graph)?.frame;
    const dots = Boolean(layout.meta?.dots);
    if (!layout.meta?.chains && !dots) {
      frame?.remove();
      drawings.delete(graph);
      return data;
    }
    // Plotly keeps the lines, the hover and the legend, and writes `visible` into the traces that it is given.
    const traces = dots ? data.map((trace) => (trace.marker ? { ...trace, marker: { ...trace.marker, maxdisplayed: 1 } } : trace)) : data;
    drawings.set(graph, {
      traces,
      dots,
      frame: frame ?? Object.assign(document.createElement("div"), { className: "graph-traces" }),
    });
    if (dots) return traces;
    // Plotly finds the whole day only on axes that have a trace.
    const { minallowed, maxallowed } = layout.xaxis.autorangeoptions;
    return [{ type: "scatter", mode: "none", hoverinfo: "skip", x: [minallowed, maxallowed], y: [0, 1] }];
  }

  Object.assign((window.turnback ??= {}), { takeTraces, drawTraces });
})();
