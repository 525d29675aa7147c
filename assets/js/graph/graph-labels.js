// Writes each service's name and train number along its line, on a train graph that is zoomed in or printed.
(() => {
  "use strict";

  /** @typedef {[number, number]} Point */
  /** @typedef {{ service: string, train: number, points: Point[], breaks: number[] }} Service */
  /** @typedef {{ at: Point, angle: number }} Spot */

  const MAX_NAME_LETTERS = 14;
  // Where a label is tried, as shares of the part of its line that is in view.
  const SHARES = [0.12, 0.3, 0.5, 0.7, 0.88, 0.21, 0.4, 0.6, 0.79, 0.04, 0.96];
  // Labels keep clear of each other on a grid of squares this many pixels wide.
  const CELL = 3;
  const LETTER_WIDTH = 0.58;

  /**
   * A feed's long names mostly begin alike, so a long one keeps only the part after what all share.
   * @param {string[]} names
   * @returns {(name: string) => string}
   */
  function shortener(names) {
    const long = names.filter((name) => name.length > MAX_NAME_LETTERS).sort();
    const [first = "", last = ""] = [long[0], long.at(-1)];
    let shared = 0;
    while (shared < first.length && first[shared] === last[shared]) shared++;
    return (name) => {
      if (name.length <= MAX_NAME_LETTERS) return name;
      const from = Math.min(shared, name.length - MAX_NAME_LETTERS);
      const to = from + MAX_NAME_LETTERS;
      return `${from ? "…" : ""}${name.slice(from, to)}${to < name.length ? "…" : ""}`;
    };
  }

  /**
   * The unbroken parts of a service's line that are in view, as points a few pixels apart.
   * @param {Point[]} corners
   * @param {number[]} breaks
   * @param {Point} size
   */
  function partsInView(corners, breaks, [width, height]) {
    /** @type {Point[][]} */
    const parts = [[]];
    corners.slice(1).forEach(([x1, y1], at) => {
      const [x0, y0] = corners[at];
      if (breaks.includes(at + 1)) return void parts.push([]);
      if (x1 < 0 || x0 > width) return;
      const steps = Math.min(2000, Math.ceil(Math.hypot(x1 - x0, y1 - y0) / CELL));
      for (let step = 0; step < steps; step++) {
        const [x, y] = [x0 + ((x1 - x0) * step) / steps, y0 + ((y1 - y0) * step) / steps];
        if (x >= 0 && x <= width && y >= 0 && y <= height) parts[parts.length - 1].push([x, y]);
      }
    });
    return parts;
  }

  /**
   * Where a label of this many pixels could lie along a part, turned to the line's slope over its length.
   * @param {Point[]} part
   * @param {number} length
   * @returns {Spot[]}
   */
  function spotsOn(part, length) {
    const reach = Math.min(part.length - 1, Math.ceil(length / CELL));
    return SHARES.map((share) => {
      const first = Math.round(share * (part.length - 1 - reach));
      const [[x0, y0], [x1, y1]] = [part[first], part[first + reach]];
      return { at: [(x0 + x1) / 2, (y0 + y1) / 2], angle: Math.atan2(y1 - y0, x1 - x0) };
    });
  }

  /**
   * The squares that a label covers. It stands just above its line.
   * @param {Spot} spot
   * @param {number} length
   * @param {number} size
   */
  function cellsOf({ at: [x, y], angle }, length, size) {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const cells = [];
    for (let along = -length / 2; along <= length / 2; along += CELL) {
      for (const up of [0.3 * size, 0.55 * size, 0.8 * size]) {
        const [column, row] = [(x + along * cos + up * sin) / CELL, (y + along * sin - up * cos) / CELL];
        cells.push(Math.round(column) * 10_000 + Math.round(row));
      }
    }
    return cells;
  }

  /**
   * Fills `layer`, which lies over the plotting area. A line is labelled in each of its bands, if it has a free spot.
   * @param {SVGElement} layer
   * @param {Service[]} services
   * @param {{ xaxis: any, yaxis: any }} axes Plotly's, as drawn.
   * @param {number} size Of the type, in pixels.
   */
  function labelServices(layer, services, { xaxis, yaxis }, size) {
    const short = shortener(services.map(({ service }) => service));
    const [from, to] = xaxis.range;
    const taken = new Set();
    const labels = [];
    for (const { service, train, points, breaks } of services) {
      if (points[0][0] > to || points[points.length - 1][0] < from) continue;
      const text = `${short(service)} · ${train}`;
      const length = LETTER_WIDTH * size * text.length;
      const corners = points.map(([time, level]) => /** @type {Point} */ ([xaxis.l2p(time), yaxis.l2p(level)]));
      for (const part of partsInView(corners, breaks, [xaxis._length, yaxis._length])) {
        if (part.length * CELL < 0.7 * length) continue;
        const spot = spotsOn(part, length).find((each) => !cellsOf(each, length, size).some((cell) => taken.has(cell)));
        if (!spot) continue;
        for (const cell of cellsOf(spot, length, size)) taken.add(cell);
        const transform = `translate(${spot.at}) rotate(${(spot.angle * 180) / Math.PI})`;
        labels.push(Object.assign(turnback.shape("text", { transform, y: -2 }), { textContent: text }));
      }
    }
    layer.style.fontSize = `${size}px`;
    layer.replaceChildren(...labels);
  }

  /**
   * Labels a graph that is drawn once, for paper.
   * @param {HTMLElement & { layout: any, _fullLayout: any }} graph
   * @param {number} size
   */
  function labelPrintout(graph, size) {
    const { xaxis, yaxis } = graph._fullLayout;
    const box = { class: "graph-labels", width: xaxis._length, height: yaxis._length };
    const layer = turnback.shape("svg", box);
    layer.style.cssText = `position: absolute; left: ${xaxis._offset}px; top: ${yaxis._offset}px`;
    graph.querySelector(".svg-container")?.append(layer);
    labelServices(layer, new turnback.Outline(graph.layout.meta.chains).lines, graph._fullLayout, size);
  }

  Object.assign((window.turnback ??= {}), { labelServices, labelPrintout });
})();
