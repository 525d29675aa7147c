// What Edit mode's buttons and keys both do with the selection.
(() => {
  "use strict";

  /** @returns {string[]} */
  const ids = () => turnback.editor.selection().map((/** @type {EditedService} */ { id }) => id);

  /** @param {object} edit It is given the selected `services`. */
  async function onSelection(edit) {
    if (ids().length) return turnback.editRequests.apply({ ...edit, services: ids() });
    turnback.editor.refuse("Select a service first.");
    return false;
  }

  const allLocked = () => ids().length > 0 && turnback.editor.selection().every((/** @type {EditedService} */ { locked }) => locked);

  /**
   * Goes to the service that leaves next (1) or before (-1), or with none selected to the first in view.
   * @param {number} by
   * @param {boolean} extend
   */
  function selectNext(by, extend = false) {
    /** @type {EditedService[]} */
    const all = [...(turnback.editor.get().timetable?.services.values() ?? [])];
    const [from] = turnback.editGraph.graph()?._fullLayout?.xaxis.range ?? [0];
    const at = all.indexOf(turnback.editor.selection().at(-1));
    const next = at < 0 ? (all.find(({ departure }) => departure >= from) ?? all.at(-1)) : all[at + by];
    if (next) pick(next, extend ? ids().filter((id) => id !== next.id) : []);
  }

  /**
   * @param {EditedService} service
   * @param {string[]} others
   */
  function pick(service, others = []) {
    turnback.editor.select([...others, service.id]);
    turnback.editGraph.reveal(service.departure);
  }

  /** @param {Conflict} conflict */
  function goTo(conflict) {
    turnback.editor.select(conflict.services);
    turnback.editor.set({ conflict });
    if (dash_component_api.getLayout("screens").props.value !== "plan") dash_clientside.set_props("screens", { value: "plan" });
    if (conflict.time !== null) turnback.editGraph.closeUp(conflict.time);
  }

  /** @param {number} by */
  function nextConflict(by) {
    const { timetable, conflict } = turnback.editor.get();
    const at = timetable.conflicts.indexOf(conflict);
    const next = timetable.conflicts.at(at < 0 ? Math.min(0, by) : (at + by) % timetable.conflicts.length);
    turnback.editor.say(next ? next.message[0].toUpperCase() + next.message.slice(1) : "There are no conflicts.");
    if (next) goTo(next);
  }

  /**
   * Reads a typed time or duration as the settings' fields do. Gives undefined, and says why, if it cannot.
   * @param {"clock" | "duration"} notation
   * @param {string} text A duration may have a sign.
   * @returns {number | undefined}
   */
  function read(notation, text) {
    const { read: parse, question, help } = turnback.notation[notation];
    const typed = text.normalize("NFKC").trim();
    const bare = notation === "duration" ? typed.replace(/^[-+−]\s*/, "") : typed;
    const value = parse(bare);
    if (value === undefined) return void turnback.editor.refuse(question?.(bare) ?? help);
    return /^[-−]/.test(typed) ? -value : value;
  }

  const editActions = {
    onSelection,
    allLocked,
    selectNext,
    pick,
    goTo,
    nextConflict,
    read,
    shift: (/** @type {number} */ seconds) => onSelection({ do: "shift", seconds }),
    nudge: (/** @type {number} */ steps) => onSelection({ do: "shift", seconds: steps * turnback.editor.step() }),
    toggleLock: () => onSelection({ do: "lock", locked: !allLocked() }),
    cancel: () => onSelection({ do: "cancel" }),
  };
  Object.assign((window.turnback ??= {}), { editActions });
})();
