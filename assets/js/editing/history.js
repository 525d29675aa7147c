// The steps of each scenario's edits, with Undo and Redo. The tab keeps them over a reload.
// A `Step` is as in dashboard/state/editing/steps.py, and those in force make the log of edit_log.py.

/**
 * @typedef {{ label: string, change?: object, base?: string, origin?: { label: string }, beside?: object[],
 *   added?: string[], settings?: number, from?: string }} Step
 *   `settings` stands for those under which it was taken. A step that began from the timetable on show has its name, `from`.
 */

(() => {
  "use strict";

  /** @typedef {{ steps: Step[], count: number, saved: string | null }} History `count` steps are in force. */

  const STORAGE = "turnback-edits-1";
  const LONGEST_HOLD = 600;

  /** @type {Map<string, History> | undefined} By the scenario's name. */
  let known;
  /** @type {any} */
  let followed = null;
  /** @type {number | undefined} */
  let heldBack;

  const histories = () => (known ??= new Map(turnback.kept.read(STORAGE) ?? []));
  const current = () => histories().get(turnback.settings.current()?.name);

  /** @param {Step[]} steps */
  function logOf(steps) {
    const last = (/** @type {keyof Step} */ key) => steps.findLast((step) => step[key])?.[key];
    const since = steps.slice(steps.findLastIndex((step) => step.base));
    return { origin: last("origin"), base: last("base"), changes: since.flatMap((step) => step.change ?? []), beside: last("beside") ?? [] };
  }

  /** @param {{ name?: string } | undefined} scenario */
  function log(scenario = turnback.settings.current()) {
    const history = histories().get(scenario?.name ?? "");
    return history ? logOf(history.steps.slice(0, history.count)) : null;
  }

  /** @param {History | undefined} history */
  function isUnsaved(history = current()) {
    return Boolean(history && history.count > 1 && history.saved !== JSON.stringify(logOf(history.steps.slice(0, history.count))));
  }

  function settingsMark() {
    let mark = 0;
    for (const letter of JSON.stringify(turnback.settings.current())) mark = (Math.imul(mark, 31) + letter.charCodeAt(0)) | 0;
    return mark;
  }

  function publish() {
    const kept = turnback.kept.write(STORAGE, [...histories()]) !== null;
    if (!kept) turnback.editor.refuse("This browser cannot keep your edits over a reload. Save them as a variant.");
    clearTimeout(heldBack);
    heldBack = setTimeout(tellDash, LONGEST_HOLD);
    // The switch must hear at once that there is an edited timetable, or none.
    if (!log() !== !dash_component_api.getLayout("edit-log").props.data) tellDash();
    turnback.editor.set({});
  }

  // Dash's callbacks would hold up the new figures, so they wait a moment, or until the user turns to another control.
  function tellDash() {
    if (heldBack === undefined) return;
    clearTimeout(heldBack);
    heldBack = undefined;
    dash_clientside.set_props("edit-log", { data: log() });
  }

  document.addEventListener("focusin", tellDash);

  // The request leaves first.
  function showEdited() {
    turnback.askAhead(turnback.settings.current(), "edited");
    if (turnback.timetables.chosen() !== "edited") dash_clientside.set_props("shown", { data: "edited" });
    queueMicrotask(publish);
  }

  /**
   * @param {string} name The scenario's.
   * @param {Step} step
   * @param {boolean} instead Whether it takes the place of the last step.
   */
  function record(name, step, instead) {
    const history = histories().get(name) ?? { steps: [], count: 0, saved: null };
    const steps = [...history.steps.slice(0, history.count - Number(instead)), { ...step, added: undefined, settings: settingsMark() }];
    histories().set(name, { ...history, steps, count: steps.length });
  }

  /**
   * @param {Step} step
   * @param {boolean} instead
   */
  function add(step, instead = false) {
    record(turnback.settings.current().name, step, instead);
    showEdited();
  }

  /**
   * The step that Undo (-1) or Redo (1) would take, if any.
   * @param {number} by
   */
  function next(by) {
    const { steps = [], count = 0 } = current() ?? {};
    return by > 0 ? steps[count] : count > 1 ? steps[count - 1] : undefined;
  }

  /** @param {number} by */
  function move(by) {
    const [history, step] = [current(), next(by)];
    if (!history || !step) return;
    history.count += by;
    turnback.editor.say(`${by < 0 ? "Undone" : "Redone"}: ${step.label}.`);
    showEdited();
  }

  function discard() {
    histories().delete(turnback.settings.current().name);
    publish();
  }

  /** @param {{ scenario: string, step: Step, saved: boolean }} sent By `add_step`. */
  function receive({ scenario, step, saved }) {
    turnback.editRequests.stop();
    record(scenario, step, false);
    if (saved) markSaved(log({ name: scenario }), scenario);
    turnback.editor.set({ message: null });
    if (scenario === turnback.settings.current().name) showEdited();
    else publish();
  }

  /**
   * @param {any} saved A log, whose keys may be in another order.
   * @param {string} name
   */
  function markSaved(saved, name = turnback.settings.current().name) {
    const [history, now] = [histories().get(name), log({ name })];
    const outline = (/** @type {any} */ { base, changes }) => JSON.stringify([base, changes]);
    if (!history || outline(saved) !== outline(now)) return;
    history.saved = JSON.stringify(now);
    turnback.kept.write(STORAGE, [...histories()]);
  }

  /** @param {any} scenario */
  function follow(scenario) {
    const [before, unnamed] = [followed, (/** @type {object} */ each) => ({ ...each, name: null })];
    followed = scenario;
    if (before?.name === scenario.name) return;
    const history = histories().get(before?.name);
    if (history && turnback.settings.same(unnamed(before), unnamed(scenario)) && !histories().has(scenario.name)) {
      // It is the same scenario, renamed.
      histories().set(scenario.name, history).delete(before.name);
      turnback.askAhead(scenario);
    }
    if (before) turnback.editor.select([]);
    turnback.kept.write(STORAGE, [...histories()]);
    dash_clientside.set_props("edit-log", { data: log(scenario) });
  }

  // A browser does not tell a reload, which loses nothing, from the closing of the tab.
  window.addEventListener("beforeunload", (event) => {
    if ([...histories().values()].some((history) => isUnsaved(history))) event.preventDefault();
  });

  const edits = { log, add, first: () => current()?.steps[0], next, move, discard, isUnsaved, settingsMark };
  Object.assign((window.turnback ??= {}), { edits });
  window.dash_clientside = { ...window.dash_clientside, edits: { follow, receive, markSaved: (/** @type {any} */ saved) => markSaved(saved) } };
})();
