// Which timetable is on show: a named one, such as today's, or the plans. See dashboard/state/timetables.py.
(() => {
  "use strict";

  const [OPENING, PLANNED, EDITED] = ["today", "planned", "edited"];

  /** @returns {string} */
  const chosen = () => dash_component_api.getLayout("shown").props.data;

  /**
   * For a setting that only a plan can answer, such as a new weight or headway. An edited timetable stays.
   * @param {boolean} evenFromEdited
   */
  function showPlanned(evenFromEdited = false) {
    const now = dash_component_api.getLayout("on-show").props.data;
    if (now && now !== PLANNED && (now !== EDITED || evenFromEdited)) dash_clientside.set_props("shown", { data: PLANNED });
  }

  /**
   * The choice, with the edited timetable if it is that. Edits belong to one scenario: another opens as usual.
   * @param {{ name?: string }} scenario
   * @param {string} shown
   */
  function withEdits(scenario, shown) {
    const edit_log = shown === EDITED ? turnback.edits.log(scenario) : null;
    return { shown: shown === EDITED && !edit_log ? OPENING : shown, edit_log };
  }

  /**
   * Gives the `on-show` store, and marks the page for the style sheets.
   * @param {{ name?: string, format?: number, timetable?: string }} scenario
   * @param {string} shown
   * @param {object | null} _log
   * @param {string | null} was
   */
  function onShow(scenario, shown, _log, was) {
    const choice = withEdits(scenario, shown);
    const now = scenario.timetable || choice.edit_log ? choice.shown : null;
    // The curve comes and goes with the plans, and must not push away the control that is in use.
    const inUse = document.activeElement;
    const [controls, top] = [inUse?.closest(".controls"), () => inUse?.getBoundingClientRect().top ?? 0];
    const before = now === (was ?? null) ? null : top();
    document.body.classList.toggle("format-2", scenario.format === 2);
    document.body.classList.toggle("offers-named", Boolean(scenario.timetable));
    document.body.classList.toggle("offers-edited", Boolean(turnback.edits.log(scenario)));
    document.body.classList.toggle("shows-edited", now === EDITED);
    document.body.classList.toggle("shows-named", now !== null && now !== PLANNED);
    document.body.classList.toggle("shows-improved", now === "improved");
    if (before === null) return dash_clientside.no_update;
    controls?.scrollBy(0, top() - before);
    turnback.editMode.followShown();
    return now;
  }

  /**
   * Keeps the choice and its switch in step, both ways.
   * @param {string} switched
   * @param {string | null} now The `on-show` store.
   */
  function keepInStep(switched, now) {
    const { no_update, callback_context: context } = dash_clientside;
    if ((now ?? PLANNED) === switched) return no_update;
    if (context.triggered_id !== "shown-choice") return now ?? PLANNED;
    dash_clientside.set_props("shown", { data: switched });
    return no_update;
  }

  window.dash_clientside = { ...window.dash_clientside, timetables: { onShow, keepInStep } };
  Object.assign((window.turnback ??= {}), { timetables: { chosen, showPlanned, withEdits } });
})();
