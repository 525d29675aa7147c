// The Improve button, its settings and the points of its curve. See dashboard/components/controls/improve.py.
(() => {
  "use strict";

  /** @typedef {{ leeway: { shift: number, margin: number, grid: number | null }, pick?: object | null }} Improving */

  /** @type {Record<string, number>} */
  const STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, Home: -Infinity, End: Infinity };

  function open() {
    turnback.sides.reset("improved");
    dash_clientside.set_props("shown", { data: "improved" });
    dash_clientside.set_props("screens", { value: "compare" });
  }

  /**
   * Keeps the store and its controls in step, both ways. No grid stated means the timetable's own.
   * @param {Improving} stored
   * @param {string} shift
   * @param {string} margin
   * @param {boolean} onGrid
   */
  function keepInStep({ leeway }, shift, margin, onGrid) {
    const { no_update, callback_context: context } = dash_clientside;
    if (context.triggered_id === "improving") return [no_update, `${leeway.shift}`, `${leeway.margin}`, leeway.grid !== 1];
    const chosen = { shift: Number(shift), margin: Number(margin), grid: onGrid ? null : 1 };
    return [{ leeway: chosen }, no_update, no_update, no_update];
  }

  /**
   * The curve under an event, with its fleets in order.
   * @param {Event} event
   */
  function curveAt({ target }) {
    /** @type {HTMLElement | null} */
    const holder = target instanceof Element ? target.closest("#wait-points") : null;
    /** @type {any} */
    const chart = holder?.querySelector(".js-plotly-plot");
    /** @type {number[]} */
    const fleets = chart?.data?.[0]?.x ?? [];
    return holder && fleets.length ? { holder, chart, fleets: fleets.toSorted((one, other) => one - other) } : null;
  }

  /**
   * @param {number[]} fleets
   * @param {number} to
   */
  const nearest = (fleets, to) => fleets.toSorted((one, other) => Math.abs(one - to) - Math.abs(other - to))[0];

  /**
   * @param {any} chart
   * @param {number} fleet
   */
  function pick(chart, fleet) {
    const { leeway } = dash_component_api.getLayout("improving").props.data;
    dash_clientside.set_props("improving", { data: { leeway, pick: { search: chart.layout.meta.search, fleet } } });
  }

  // The points are small, so a press anywhere above or below one counts.
  document.addEventListener("pointerdown", (event) => {
    const curve = curveAt(event);
    if (!curve || event.button !== 0) return;
    const { holder, chart, fleets } = curve;
    const { xaxis } = chart._fullLayout;
    pick(chart, nearest(fleets, xaxis.p2l(event.clientX - chart.getBoundingClientRect().left - xaxis._offset)));
    holder.focus();
  }, true);

  document.addEventListener("keydown", (event) => {
    const curve = curveAt(event);
    if (!curve || !(event.key in STEPS)) return;
    event.preventDefault();
    const { holder, chart, fleets } = curve;
    const at = fleets.indexOf(nearest(fleets, Number(holder.ariaValueNow))) + STEPS[event.key];
    pick(chart, fleets[Math.max(0, Math.min(fleets.length - 1, at))]);
  });

  window.dash_clientside = { ...window.dash_clientside, improve: { open, keepInStep } };
})();
