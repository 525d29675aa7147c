// Hover and selection on a train graph, and on the figures linked to it.
// Both are drawn on a layer above the figure, so Plotly redraws nothing.
(() => {
  "use strict";

  const REACH = 7;
  const LONGEST_CLICK = 4;
  const DOUBLE_CLICK_TIME = 500;
  const CLOSE_UP_SECONDS_A_PIXEL = 15;
  const LABEL_TYPE = 9;
  const overlays = new WeakMap();

  function element(tag, className, parent, text = "") {
    return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
  }

  function shape(tag, attributes) {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    return made;
  }

  class Overlay {
    constructor(graph) {
      this.graph = graph;
      this.root = element("div", "graph-overlay", graph);
      this.labels = this.root.appendChild(shape("svg", { class: "graph-labels", "aria-hidden": true }));
      this.lit = this.root.appendChild(shape("svg", { class: "graph-lit", "aria-hidden": true }));
      this.hovered = this.root.appendChild(shape("svg", { class: "graph-hovered", "aria-hidden": true }));
      this.caption = element("div", "graph-caption", this.root);
      this.caption.setAttribute("role", "status");
      this.tip = element("div", "graph-tip", this.root);
    }

    // Read when it is first needed, so that a new plan is on screen sooner.
    get outline() {
      if (this.read?.meta !== this.drawn) this.read = new turnback.Outline(this.drawn);
      return this.read;
    }

    toPixels = ([time, level]) => {
      const { xaxis, yaxis } = this.graph._fullLayout;
      return [xaxis.l2p(time), yaxis.l2p(level)];
    };

    // Follow a new figure, size or zoom.
    refresh() {
      const { xaxis, yaxis } = this.graph._fullLayout;
      const { meta, uirevision } = this.graph.layout;
      const home = this.graph.querySelector(".svg-container");
      if (this.root.parentNode !== home) {
        home.append(this.root);
        this.graph.on("plotly_relayouting", () => (this.labels.replaceChildren(), this.drawSelection()));
      }
      const box = { left: xaxis._offset, top: yaxis._offset, width: xaxis._length, height: yaxis._length };
      for (const [side, pixels] of Object.entries(box)) this.root.style[side] = `${pixels}px`;
      const secondsAPixel = (xaxis.range[1] - xaxis.range[0]) / xaxis._length;
      this.graph.classList.toggle("is-close-up", secondsAPixel < CLOSE_UP_SECONDS_A_PIXEL);
      this.drawn = meta.chains ?? meta.marks;
      this.scope = { revision: uirevision, plan: this.drawn.plan };
      this.isTrainGraph = Boolean(meta.chains);
      if (this.isTrainGraph) this.renumberSelection();
      const labelled = this.isTrainGraph && !xaxis.autorange && secondsAPixel < CLOSE_UP_SECONDS_A_PIXEL;
      if (labelled) turnback.labelServices(this.labels, this.outline.lines, this.graph._fullLayout, LABEL_TYPE);
      else this.labels.replaceChildren();
      this.drawHover(null);
      this.drawSelection();
    }

    renumberSelection() {
      if (turnback.selection.chainIn(this.scope) === null) return;
      const { service } = turnback.selection.get();
      const chain = this.outline.chainOf(service);
      turnback.selection.set(chain === undefined ? null : { ...this.scope, service, chain });
    }

    drawSelection() {
      const chain = turnback.selection.chainIn(this.scope);
      const pieces = chain === null ? [] : this.outline.pieces.filter((piece) => piece.chain === chain);
      this.root.classList.toggle("has-selection", pieces.some((piece) => piece.kind !== "span"));
      this.lit.classList.toggle("of-dots", pieces.some((piece) => piece.kind === "dot"));
      this.lit.replaceChildren(...pieces.flatMap((piece) => this.shapes(piece)));
      const captioned = this.isTrainGraph && pieces.length > 0;
      this.caption.textContent = captioned ? `${this.outline.summary(chain)} · Esc to clear` : "";
    }

    shapes({ kind, chain, points, breaks = [], dash = [] }) {
      const pixels = points.map(this.toPixels);
      const color = this.outline.meta.colours[chain] ?? "gray";
      const d = pixels.map((corner, at) => `${at && !breaks.includes(at) ? "L" : "M"}${corner}`).join("");
      const line = shape("path", { class: `piece-${kind}`, color, d });
      line.style.strokeDasharray = dash.map((length) => 1.4 * length).join(" ");
      const [x, y] = pixels.at(-1);
      if (kind === "span") {
        const [[left]] = pixels;
        return [shape("rect", { class: "piece-span", color, x: left, width: x - left, height: "100%" })];
      }
      if (kind === "dot") return [shape("circle", { class: "piece-dot", color, cx: x, cy: y, r: 5 })];
      if (kind === "pull-out") return [line, shape("circle", { color, cx: x, cy: y, r: 4 })];
      if (kind !== "pull-in") return [line];
      return [line, shape("rect", { color, x: x - 3, y: y - 3, width: 6, height: 6 })];
    }

    under({ clientX, clientY }, among) {
      const { left, top, width } = this.root.getBoundingClientRect();
      // A slide magnifies its graph.
      const scale = width / this.root.offsetWidth;
      const pointer = [(clientX - left) / scale, (clientY - top) / scale];
      const found = this.outline.nearest(pointer, this.toPixels, REACH, among);
      return found && { ...found, pointer };
    }

    drawHover(found) {
      this.graph.classList.toggle("is-over-chain", Boolean(found));
      this.hovered.replaceChildren();
      this.tip.replaceChildren();
      if (!found) return;
      const { piece, corner, pointer } = found;
      this.hovered.append(...this.shapes(piece));
      if (piece.ends) {
        const [cx, cy] = this.toPixels(piece.points[corner]);
        const color = this.outline.meta.colours[piece.chain];
        this.hovered.append(shape("circle", { color, cx, cy, r: 3.5 }));
      }
      for (const text of piece.describe(corner)) element("div", "", this.tip, text);
      const beside = (at, size, room) => Math.max(0, at + 14 + size > room ? at - 14 - size : at + 14);
      const left = beside(pointer[0], this.tip.offsetWidth, this.root.offsetWidth);
      const top = beside(pointer[1], this.tip.offsetHeight, this.root.offsetHeight);
      this.tip.style.translate = `${Math.round(left)}px ${Math.round(top)}px`;
    }

    // Lights the next chain among those in view, in the order in which they come into it.
    step(by) {
      const [from, to] = this.graph._fullLayout.xaxis.range;
      const inView = ({ service, points }) => service && points[0][0] <= to && points.at(-1)[0] >= from;
      const pieces = this.outline.pieces.filter(inView);
      const chains = [...new Set(pieces.map((piece) => piece.chain))];
      const at = chains.indexOf(turnback.selection.chainIn(this.scope));
      const chain = chains.at(at < 0 ? Math.min(0, by) : (at + by) % chains.length);
      const service = pieces.find((piece) => piece.chain === chain)?.service;
      if (service) turnback.selection.set({ ...this.scope, service, chain });
    }

    click(event) {
      const piece = this.under(event)?.piece;
      if (piece?.service) turnback.selection.toggle(this.scope, piece.service, piece.chain);
      else turnback.selection.set(null);
    }
  }

  // The overlay of the figure whose plotting area an event came from.
  function overlayAt({ target }) {
    return target.matches?.(".nsewdrag") ? overlays.get(target.closest(".js-plotly-plot")) : undefined;
  }

  document.addEventListener("turnback:drawn", ({ target: graph }) => {
    if (graph.layout.meta.chains ?? graph.layout.meta.marks) {
      if (!overlays.has(graph)) overlays.set(graph, new Overlay(graph));
      overlays.get(graph).refresh();
    } else {
      graph.classList.remove("is-close-up");
      overlays.get(graph)?.root.remove();
      overlays.delete(graph);
    }
  });

  document.addEventListener("turnback:selection", () => {
    for (const graph of document.querySelectorAll(".js-plotly-plot")) overlays.get(graph)?.drawSelection();
  });

  document.addEventListener("pointermove", (event) => {
    const overlay = overlayAt(event);
    overlay?.drawHover(event.buttons ? null : overlay.under(event));
  });
  document.addEventListener("pointerout", (event) => overlayAt(event)?.drawHover(null));

  // Plotly covers the page during a press, so a click is told from a drag here.
  let press = null;
  let lastClick = null;
  const near = (one, other) =>
    Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY) <= LONGEST_CLICK;

  document.addEventListener("pointerdown", (event) => {
    const overlay = event.button === 0 && overlayAt(event);
    press = overlay ? { overlay, event } : null;
  }, true);

  document.addEventListener("pointerup", (event) => {
    if (!press || !near(press.event, event)) return;
    const soon = lastClick && press.event.timeStamp - lastClick.event.timeStamp < DOUBLE_CLICK_TIME;
    if (soon && near(lastClick.event, event)) {
      // A double click resets the zoom, and should leave the selection as it was.
      turnback.selection.set(lastClick.before);
    } else {
      lastClick = { event, before: turnback.selection.get() };
      press.overlay.click(event);
    }
  }, true);

  const stepChain = (graph, by) => overlays.get(graph)?.step(by);
  Object.assign((window.turnback ??= {}), { shape, stepChain, overlayAt, overlayOf: (graph) => overlays.get(graph) });
})();
