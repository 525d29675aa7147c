// Marks the edited timetable's locks, conflicts and selection on a layer over the Plan screen's train graph.

/** @typedef {{ service: string, chain: number, points: [number, number][], breaks: number[], dash: number[] }} Line */

(() => {
  "use strict";

  const CLOSE_UP_SECONDS = 2400;
  // Nearer than this many pixels, a second sign would only hide the first.
  const LEAST_APART = 9;
  const PADLOCK = "M-4 -1h8v6h-8zM-2.4 -1v-2a2.4 2.4 0 0 1 4.8 0v2";
  const WARNING = "M0 -9L9 7H-9z";

  /** @type {SVGElement | undefined} */
  let layer;
  /** @type {number | null} A time to zoom to, once the graph is on show. */
  let awaited = null;
  let due = false;

  /** @returns {any} */
  const graph = () => document.querySelector("#train-graph .js-plotly-plot");
  const overlay = () => turnback.overlayOf(graph());

  /**
   * @param {string[]} ids
   * @returns {Line[]}
   */
  function linesOf(ids) {
    const wanted = new Set(ids);
    return wanted.size ? overlay().outline.lines.filter((/** @type {Line} */ { service }) => wanted.has(service)) : [];
  }

  /**
   * One path for all of these lines.
   * @param {Line[]} lines
   * @param {string} look
   */
  function path(lines, look) {
    const { toPixels } = overlay();
    const corner = (/** @type {number[]} */ point) => toPixels(point).map((/** @type {number} */ pixels) => pixels.toFixed(1));
    const d = lines.map(({ points, breaks = [] }) => points.map((point, at) => `${at && !breaks.includes(at) ? "L" : "M"}${corner(point)}`).join(""));
    return turnback.shape("path", { class: look, d: d.join("") });
  }

  /**
   * @param {number[][]} points Times and levels.
   * @param {string} look
   * @param {string[]} shapes
   */
  function signs(points, look, ...shapes) {
    const [taken, { toPixels, root }] = [new Set(), overlay()];
    const width = parseFloat(root.style.width);
    return points.map(toPixels).flatMap((/** @type {any} */ [x, y]) => {
      const cell = `${Math.round(x / LEAST_APART)} ${Math.round(y / LEAST_APART)}`;
      if (x < 0 || x > width || taken.has(cell)) return [];
      taken.add(cell);
      const sign = turnback.shape("g", { class: look, transform: `translate(${x} ${y})` });
      sign.append(...shapes.map((d) => turnback.shape("path", { d })));
      return [sign];
    });
  }

  /** @param {Conflict[]} conflicts */
  const places = (conflicts) => conflicts.flatMap(({ time, level }) => (time === null ? [] : [[time, level ?? 0]]));

  /** @param {Editor} editor */
  function marks({ timetable, selected, editing, conflict }) {
    if (!timetable) return [];
    const locked = linesOf([...timetable.services.values()].filter((each) => each.locked).map(({ id }) => id));
    const chosen = editing || conflict ? linesOf(selected) : [];
    // The rest of a lone service's train shows what a move or a new link will touch.
    const train = chosen.length === 1 ? overlay().outline.pieces.filter((/** @type {Line} */ { chain }) => chain === chosen[0].chain) : [];
    // A quarter of the way along what is in view, the two directions' padlocks lie in two rows.
    const [from, to] = graph()._fullLayout.xaxis.range;
    const padlocks = locked.flatMap(({ points }) => {
      const inView = points.filter(([time]) => from <= time && time <= to);
      return inView.length ? [inView[Math.floor(inView.length / 4)]] : [];
    });
    return [
      path(train, "edit-train"),
      path(locked, "edit-locked"),
      path(linesOf(timetable.conflicts.flatMap(({ services }) => services)), "edit-conflicting"),
      path(chosen, "edit-halo"),
      path(chosen, "edit-selected"),
      ...signs(padlocks, "edit-padlock", PADLOCK),
      ...signs(places(timetable.conflicts), "edit-warning", WARNING, "M0 -3v4.5M0 4v.1"),
      ...signs(places(conflict ? [conflict] : []), "edit-ring", "M-15 0a15 15 0 0 0 30 0a15 15 0 0 0 -30 0"),
    ];
  }

  // A new timetable brings a new figure and a new list at once, and needs only one drawing.
  function drawSoon() {
    if (!due) requestAnimationFrame(draw);
    due = true;
  }

  function draw() {
    due = false;
    if (!overlay()?.isTrainGraph) return;
    if (!document.body.classList.contains("shows-edited")) return layer?.remove();
    const own = (layer ??= /** @type {SVGElement} */ (turnback.shape("svg", { class: "edit-marks", "aria-hidden": true })));
    if (own.parentNode !== overlay().root) overlay().labels.before(own);
    own.replaceChildren(...marks(turnback.editor.get()));
  }

  /**
   * @param {number} start
   * @param {number} length
   */
  const zoomTo = (start, length) => Plotly.relayout(graph(), { "xaxis.range": [start, start + length] });

  /** @param {number} time */
  function closeUp(time) {
    awaited = graph()?.checkVisibility() && overlay() ? null : time;
    if (awaited !== null) return void setTimeout(() => awaited === time && graph()?.checkVisibility() && overlay() && closeUp(time), 100);
    const { range } = graph().layout.meta.labels;
    Plotly.relayout(graph(), { "xaxis.range": [time - CLOSE_UP_SECONDS / 2, time + CLOSE_UP_SECONDS / 2], "yaxis.range": [...range] });
  }

  /** @param {number} time Pans to it, if it is out of view. */
  function reveal(time) {
    const [from, to] = graph()?._fullLayout?.xaxis.range ?? [time, time];
    if (time < from || time > to) zoomTo(time - (to - from) / 4, to - from);
  }

  /** @type {WeakSet<object>} */
  const listening = new WeakSet();
  document.addEventListener("turnback:drawn", ({ target }) => {
    if (target !== graph()) return;
    if (!listening.has(graph().on)) graph().on("plotly_relayouting", draw);
    listening.add(graph().on);
    drawSoon();
    // Plotly must finish one drawing before it is asked for another.
    if (awaited !== null) requestAnimationFrame(() => awaited !== null && closeUp(awaited));
  });
  document.addEventListener("turnback:editor", (event) => {
    const changed = Object.keys(/** @type {CustomEvent} */ (event).detail);
    if (changed.some((key) => ["timetable", "selected", "editing", "conflict"].includes(key))) drawSoon();
  });

  Object.assign((window.turnback ??= {}), { editGraph: { graph, overlay, linesOf, path, closeUp, reveal, zoomTo } });
})();
