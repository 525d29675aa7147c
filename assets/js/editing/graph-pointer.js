// The pointer on the train graph in Edit mode: it selects, draws a box, drags the selection, and zooms with the wheel.
// A drag moves a ghost on a layer of its own, so nothing is drawn again until the drop.
(() => {
  "use strict";

  const LONGEST_CLICK = 4;
  const ZOOM_A_PIXEL = 0.002;
  const LEAST_SECONDS_IN_VIEW = 120;

  /** @typedef {{ move: (event: PointerEvent) => void, drop: () => void, layers: Element[] }} Drag */

  /** @type {{ start: PointerEvent, extend: boolean, drag?: Drag | null } | null} */
  let press = null;
  /** @type {Element[]} The ghost that was dropped. It stays until the graph shows the move. */
  let dropped = [];

  const overlay = () => turnback.editGraph.overlay();
  const isOurs = (/** @type {Event} */ event) => turnback.editor.get().editing && overlay() && turnback.overlayAt(event) === overlay();
  const remove = (/** @type {Element[]} */ layers) => layers.forEach((layer) => layer.remove());

  /** @param {MouseEvent} event */
  function pixelsOf({ clientX, clientY }) {
    const { left, top } = overlay().root.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /**
   * @param {MouseEvent} event
   * @param {Line[]} among
   * @returns {string | undefined}
   */
  const serviceAt = (event, among = overlay().outline.lines) => overlay().under(event, among)?.piece.service;

  /** @param {SVGElement} content */
  function layerOf(content) {
    const layer = turnback.shape("svg", { class: "edit-drag", "aria-hidden": true });
    layer.append(content);
    return overlay().root.appendChild(layer);
  }

  /**
   * @param {PointerEvent} start
   * @returns {Drag | null}
   */
  function moving(start) {
    const { editor, editGraph, notation } = turnback;
    // Among close lines, one that is selected is meant.
    const id = serviceAt(start, editGraph.linesOf(editor.get().selected)) ?? serviceAt(start);
    const held = editor.get().timetable?.services.get(id);
    if (!held) return null;
    if (!editor.get().selected.includes(id)) editor.select([id]);
    const ghost = layerOf(editGraph.path(editGraph.linesOf(editor.get().selected), "edit-ghost"));
    const tip = overlay().root.appendChild(Object.assign(document.createElement("div"), { className: "graph-tip edit-tip" }));
    const { range, _length: width } = editGraph.graph()._fullLayout.xaxis;
    const [secondsAPixel, step, [x, y]] = [(range[1] - range[0]) / width, editor.step(), pixelsOf(start)];
    const others = editor.selection().length - 1;
    let seconds = 0;
    return {
      layers: [ghost, tip],
      move({ clientX }) {
        const across = clientX - start.clientX;
        const time = Math.max(0, Math.round((held.departure + across * secondsAPixel) / step) * step);
        seconds = Math.abs(across) < 1 ? 0 : time - held.departure;
        ghost.firstChild.setAttribute("transform", `translate(${seconds / secondsAPixel} 0)`);
        const by = `${seconds < 0 ? "−" : "+"}${notation.duration.write(Math.abs(seconds))}`;
        tip.textContent = `${id} leaves ${notation.clock.write(held.departure + seconds)} (${by})${others ? `, with ${others} more` : ""}`;
        const left = x + across > width / 2 ? `calc(${Math.round(x + across - 14)}px - 100%)` : `${Math.round(x + across + 14)}px`;
        tip.style.translate = `${left} ${Math.max(0, Math.round(y) - 40)}px`;
      },
      async drop() {
        tip.remove();
        remove(dropped);
        dropped = [ghost];
        if (!seconds || !(await turnback.editActions.shift(seconds))) ghost.remove();
      },
    };
  }

  /**
   * Whether a line passes through a box of times and levels.
   * @param {Line} line
   * @param {number[]} box
   */
  function crosses({ points, breaks }, [from, to, top, bottom]) {
    return points.slice(1).some(([t1, l1], at) => {
      const [t0, l0] = points[at];
      if (breaks.includes(at + 1) || t1 < from || t0 > to) return false;
      const level = (/** @type {number} */ time) => l0 + ((l1 - l0) * (time - t0)) / (t1 - t0);
      const ends = t1 > t0 ? [level(Math.max(t0, from)), level(Math.min(t1, to))] : [l0, l1];
      return Math.min(...ends) <= bottom && Math.max(...ends) >= top;
    });
  }

  /**
   * @param {PointerEvent} start
   * @returns {Drag}
   */
  function boxing(start) {
    const box = turnback.shape("rect", { class: "edit-box" });
    const [layer, [x0, y0]] = [layerOf(box), pixelsOf(start)];
    let [x1, y1] = [x0, y0];
    return {
      layers: [layer],
      move(event) {
        [x1, y1] = pixelsOf(event);
        const sides = { x: Math.min(x0, x1), y: Math.min(y0, y1), width: Math.abs(x1 - x0), height: Math.abs(y1 - y0) };
        for (const [name, pixels] of Object.entries(sides)) box.setAttribute(name, pixels);
      },
      drop() {
        layer.remove();
        const { xaxis, yaxis } = turnback.editGraph.graph()._fullLayout;
        const span = (/** @type {any} */ axis, /** @type {number[]} */ ends) => ends.map((end) => axis.p2l(end)).sort((one, other) => one - other);
        const within = [...span(xaxis, [x0, x1]), ...span(yaxis, [y0, y1])];
        /** @type {Line[]} */
        const lines = overlay().outline.lines;
        turnback.editor.select([...turnback.editor.get().selected, ...lines.filter((line) => crosses(line, within)).map(({ service }) => service)]);
      },
    };
  }

  function abandon() {
    remove(press?.drag?.layers ?? []);
    press = null;
  }

  window.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !isOurs(event)) return;
    abandon();
    const extend = event.shiftKey || event.ctrlKey || event.metaKey;
    press = { start: event, extend };
    // Away from the lines, and with the Pan tool, a drag is Plotly's.
    if (!extend && (!serviceAt(event) || turnback.editGraph.graph()._fullLayout.dragmode === "pan")) press.drag = null;
    else event.preventDefault();
    event.stopPropagation();
    turnback.editGraph.graph().focus({ preventScroll: true });
  }, true);

  // Plotly would zoom by the same touch.
  window.addEventListener("touchstart", (event) => press && press.drag !== null && event.stopPropagation(), true);

  const isFar = (/** @type {PointerEvent} */ one, /** @type {PointerEvent} */ other) =>
    Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY) > LONGEST_CLICK;

  window.addEventListener("pointermove", (event) => {
    if (!press) return;
    if (press.drag === undefined && isFar(press.start, event)) press.drag = (press.extend ? boxing : moving)(press.start);
    press.drag?.move(event);
  }, true);

  window.addEventListener("pointerup", (event) => {
    if (!press) return;
    const { start, extend, drag } = press;
    press = null;
    if (drag) return drag.drop();
    if (isFar(start, event)) return;
    const id = serviceAt(start);
    if (!extend) turnback.editor.select(id ? [id] : []);
    else if (id) turnback.editor.toggle(id);
  }, true);

  // Plotly does not hear a double click on a line.
  window.addEventListener("dblclick", (event) => {
    if (isOurs(event) && !event.shiftKey && serviceAt(event)) turnback.showWholeDay(turnback.editGraph.graph());
  });

  window.addEventListener("pointercancel", abandon);
  window.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !press?.drag) return;
    event.stopImmediatePropagation();
    abandon();
  }, true);

  // Where lines are dense there is no room between them to drag a zoom from.
  let turned = 0;
  window.addEventListener("turnback:drawn", ({ target }) => {
    const graph = turnback.editGraph.graph();
    if (target !== graph) return;
    remove(dropped.splice(0));
    graph.onwheel = (/** @type {WheelEvent} */ event) => {
      if (!isOurs(event) || press || event.ctrlKey) return;
      event.preventDefault();
      if (!turned) requestAnimationFrame(() => zoom(graph, event));
      turned += event.deltaY || Number.EPSILON;
    };
  });

  /**
   * @param {any} graph
   * @param {WheelEvent} event
   */
  function zoom(graph, event) {
    const { xaxis } = graph._fullLayout;
    const { minallowed: first, maxallowed: last } = graph.layout.xaxis.autorangeoptions;
    const length = Math.max(LEAST_SECONDS_IN_VIEW, (xaxis.range[1] - xaxis.range[0]) * Math.exp(turned * ZOOM_A_PIXEL));
    const [x] = pixelsOf(event);
    turned = 0;
    if (length >= last - first) turnback.showWholeDay(graph);
    else turnback.editGraph.zoomTo(Math.max(first, Math.min(last - length, xaxis.p2l(x) - (length * x) / xaxis._length)), length);
  }
})();
