// Enters and leaves Edit mode, asks before edits are set aside, and shares Ctrl+Z with the settings' Undo.
(() => {
  "use strict";

  const STORAGE = "turnback-edit-mode-1";

  let leaving = false;

  const showsEdited = () => document.body.classList.contains("shows-edited");
  const kept = () => turnback.kept.read(STORAGE) ?? {};
  const keep = (/** @type {object} */ changes) => turnback.kept.write(STORAGE, { ...kept(), ...changes });

  /**
   * Gives the choice that was pressed, or "" for Escape. The first is the safe one, and has the focus.
   * @param {string} title
   * @param {string} text
   * @param {string[]} choices
   * @returns {Promise<string>}
   */
  function ask(title, text, choices) {
    /** @type {(tag: string, props: object, ...children: Node[]) => any} */
    const make = (tag, props, ...children) => {
      const made = Object.assign(document.createElement(tag), props);
      made.append(...children);
      return made;
    };
    const buttons = choices.map((choice) => make("button", { value: choice, textContent: choice, className: "edit-button" }));
    const parts = [make("h2", { textContent: title }), make("p", { textContent: text }), make("form", { method: "dialog" }, ...buttons)];
    const dialog = document.body.appendChild(make("dialog", { className: "edit-question", ariaLabel: title }, ...parts));
    dialog.showModal();
    return new Promise((resolve) => dialog.addEventListener("close", () => (dialog.remove(), resolve(dialog.returnValue))));
  }

  // The mode is on only while the edited timetable is on show, and comes back with it.
  function followShown() {
    const editing = showsEdited() && Boolean(kept().on);
    if (!showsEdited()) turnback.editRequests.stop();
    if (editing) turnback.selection.set(null);
    document.body.classList.toggle("editing", editing);
    turnback.editor.set({ editing, step: kept().step ?? null });
  }

  /** @param {boolean} on */
  function turn(on) {
    keep({ on });
    followShown();
  }

  async function enter() {
    if (!showsEdited()) {
      const [resume, afresh] = ["Go on with my edits", "Start afresh"];
      const text = "Starting afresh puts the timetable on show in their place. Undo brings them back.";
      const choice = turnback.edits.next(-1) ? await ask("You have edits already", text, [resume, afresh]) : afresh;
      if (!choice) return;
      if (choice === resume) dash_clientside.set_props("shown", { data: "edited" });
      else if (!(await begin())) return;
    }
    turn(true);
    document.querySelector(".controls")?.scrollTo(0, 0);
    turnback.editGraph.graph()?.focus({ preventScroll: true });
  }

  async function begin() {
    if (!dash_component_api.getLayout("result").props.data) return false;
    if (!turnback.edits.next(-1)) turnback.edits.discard();
    if (await turnback.editRequests.start()) return turnback.editor.select([]), true;
    await ask("There is nothing to edit", turnback.editor.get().message?.text ?? "", ["Close"]);
    return false;
  }

  function drop() {
    const { from } = turnback.edits.first();
    turnback.editRequests.stop();
    turnback.edits.discard();
    turnback.editor.select([]);
    dash_clientside.set_props("shown", { data: from && from !== "edited" ? from : "today" });
    turn(false);
    document.getElementById("edit")?.focus();
  }

  // A timetable that was only looked at leaves no trace.
  function leave() {
    if (turnback.edits.first().from && !turnback.edits.next(-1) && !turnback.edits.next(1)) return drop();
    turn(false);
    document.getElementById("edit")?.focus();
  }

  async function discard() {
    const text = "They are not saved as a variant or a plan file, and Undo will not bring them back.";
    if (!turnback.edits.isUnsaved() || (await ask("Discard the edits?", text, ["Keep them", "Discard"])) === "Discard") drop();
  }

  /**
   * Whether another scenario may be chosen now. If not, asks, and calls `retry` if the answer is yes.
   * @param {() => void} retry
   */
  function mayLeave(retry) {
    if (leaving || !turnback.edits.isUnsaved()) return !(leaving = false);
    const text = "They are not saved as a variant. They wait in this tab, and are back when you choose this scenario again.";
    ask("Leave the edits?", text, ["Stay", "Change scenario"]).then((choice) => {
      leaving = choice === "Change scenario";
      if (leaving) retry();
    });
    return false;
  }

  /** @type {Record<string, () => unknown>} */
  const BUTTONS = { edit: enter, "edit-done": leave, "edit-discard": discard };
  document.addEventListener("click", ({ target }) => target instanceof Element && BUTTONS[target.closest("button")?.id ?? ""]?.());

  // The keys go through edits and settings in the order in which they were made.
  window.addEventListener("keydown", (event) => {
    const by = { z: event.shiftKey ? 1 : -1, y: 1 }[event.key?.toLowerCase()];
    const target = /** @type {Element} */ (event.target);
    if (!by || !(event.ctrlKey || event.metaKey) || event.altKey || !showsEdited() || target.closest(".stations-tab, dialog")) return;
    if (target.matches("textarea, input:not([readonly], [type=checkbox], [type=radio], [data-untouched])")) return;
    const step = turnback.edits.next(by) ?? (by < 0 ? turnback.edits.first() : undefined);
    const settingsCan = !document.querySelector(by < 0 ? "#undo:disabled" : "#redo:disabled");
    if (settingsCan && step?.settings !== turnback.edits.settingsMark()) return;
    event.preventDefault();
    event.stopPropagation();
    turnback.editRequests.move(by);
  }, true);

  /** @param {number} step In seconds. */
  const chooseStep = (step) => (keep({ step }), turnback.editor.set({ step }));

  Object.assign((window.turnback ??= {}), { editMode: { followShown, mayLeave, chooseStep } });
})();
