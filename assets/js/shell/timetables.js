// Which timetable is on show: a named one, such as today's, or the plans. See dashboard/state/timetables.py.
(() => {
  "use strict";

  const PLANNED = "planned";

  /** @returns {string} */
  const chosen = () => dash_component_api.getLayout("shown").props.data;

  // For an edit that only a plan can answer, such as a new weight or headway.
  function showPlanned() {
    if (turnback.settings.current().timetable && chosen() !== PLANNED) dash_clientside.set_props("shown", { data: PLANNED });
  }

  /**
   * Gives the `on-show` store, and marks the page for the style sheets.
   * @param {{ format?: number, timetable?: string }} scenario
   * @param {string} shown
   * @param {string | null} was
   */
  function onShow(scenario, shown, was) {
    const now = scenario.timetable ? shown : null;
    // The curve comes and goes with the plans, and must not push away the control that is in use.
    const inUse = document.activeElement;
    const [controls, top] = [inUse?.closest(".controls"), () => inUse?.getBoundingClientRect().top ?? 0];
    const before = now === (was ?? null) ? null : top();
    document.body.classList.toggle("format-2", scenario.format === 2);
    document.body.classList.toggle("offers-named", now !== null);
    document.body.classList.toggle("shows-named", now !== null && now !== PLANNED);
    document.body.classList.toggle("shows-improved", now === "improved");
    if (before === null) return dash_clientside.no_update;
    controls?.scrollBy(0, top() - before);
    return now;
  }

  /**
   * Keeps the choice and its switch in step, both ways.
   * @param {string} shown
   * @param {string} switched
   */
  function keepInStep(shown, switched) {
    const { no_update, callback_context: context } = dash_clientside;
    if (shown === switched) return [no_update, no_update];
    return context.triggered_id === "shown-choice" ? [switched, no_update] : [no_update, shown];
  }

  window.dash_clientside = { ...window.dash_clientside, timetables: { onShow, keepInStep } };
  Object.assign((window.turnback ??= {}), { timetables: { chosen, showPlanned } });
})();
