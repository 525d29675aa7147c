// The keyboard on the train graph in Edit mode. Keys that it leaves alone zoom and pan, by graph/graph-keys.js.
(() => {
  "use strict";

  const LONG_NUDGE = 10;
  const HELP =
    "Up and down select a service, with Shift several. Left and right move them by a step, with Shift by ten. " +
    "Enter types a time, L locks, Delete cancels, C goes to the next conflict, Escape selects none. Plus and minus zoom.";

  /**
   * @param {KeyboardEvent} event
   * @returns {(() => unknown) | undefined}
   */
  function actionFor({ key, shiftKey, ctrlKey, metaKey, altKey }) {
    const { editActions: actions, editor } = turnback;
    if (ctrlKey || metaKey || altKey) return key.toLowerCase() === "a" && !altKey ? selectInView : undefined;
    const steps = shiftKey ? LONG_NUDGE : 1;
    /** @type {Record<string, () => unknown>} */
    const always = {
      arrowdown: () => actions.selectNext(1, shiftKey),
      arrowup: () => actions.selectNext(-1, shiftKey),
      c: () => actions.nextConflict(shiftKey ? -1 : 1),
    };
    /** @type {Record<string, () => unknown>} */
    const onSelection = {
      arrowleft: () => actions.nudge(-steps),
      arrowright: () => actions.nudge(steps),
      l: actions.toggleLock,
      delete: actions.cancel,
      backspace: actions.cancel,
      enter: () => /** @type {HTMLElement | null} */ (document.querySelector(".edit-form :is(input, select, button):enabled"))?.focus(),
      escape: () => editor.select([]),
    };
    return always[key.toLowerCase()] ?? (editor.selection().length ? onSelection[key.toLowerCase()] : undefined);
  }

  function selectInView() {
    const [from, to] = turnback.editGraph.graph()._fullLayout.xaxis.range;
    /** @type {EditedService[]} */
    const all = [...turnback.editor.get().timetable.services.values()];
    turnback.editor.select(all.filter(({ departure, arrival }) => departure <= to && arrival >= from).map(({ id }) => id));
  }

  window.addEventListener("keydown", (event) => {
    const { editing, timetable } = turnback.editor.get();
    const action = editing && timetable && event.target === turnback.editGraph.graph() && actionFor(event);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }, true);

  document.addEventListener("turnback:editor", () => {
    const graph = turnback.editGraph.graph();
    if (graph) graph.ariaDescription = turnback.editor.get().editing ? `While editing: ${HELP}` : null;
  });
})();
