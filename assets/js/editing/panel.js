// Edit mode's controls on the left. See dashboard/pages/editing/__init__.py.
(() => {
  "use strict";

  const MAX_LISTED = 200;
  const MEND_HINT = "Mend clears conflicts with the least moves; Re-plan optimises all but the locks. Lock a service to keep it where you put it.";

  /** @param {any[]} parts */
  const element = (...parts) => React.createElement(...parts);
  const button = (/** @type {any[]} */ ...parts) => turnback.editForms.button(...parts);
  const clock = (/** @type {number} */ seconds) => turnback.notation.clock.write(seconds);

  /**
   * @param {"Undo" | "Redo"} name
   * @param {number} by
   * @param {string} keys
   */
  function historyButton(name, by, keys) {
    const step = turnback.edits.next(by);
    const label = step ? `${name} ${step.label}` : `${name} an edit`;
    const props = { id: `edit-${name.toLowerCase()}`, "aria-label": label, title: `${label} (${keys})`, disabled: !step };
    return button(name, { ...props, className: "tool", onClick: () => turnback.editRequests.move(by) });
  }

  // A Dash component. It is apart from `Editor`, so that Undo is there even when the timetable cannot be shown.
  function EditBar() {
    const { message } = turnback.editor.use();
    const origin = turnback.edits.log()?.origin;
    return element(
      React.Fragment,
      null,
      element(
        "div",
        { className: "edit-history while-editing" },
        historyButton("Undo", -1, "Ctrl+Z"),
        historyButton("Redo", 1, "Ctrl+Y"),
        button("Done", { id: "edit-done" }),
      ),
      element(
        "p",
        { id: "edit-message", role: "status", className: message?.refused ? "refused" : "hint", tabIndex: 0 },
        message?.text ?? (origin && `Made from: ${origin.label}.`),
      ),
    );
  }

  /** @param {EditedService[]} services */
  function summary(services) {
    const locked = services.filter((each) => each.locked).length;
    if (!services.length) return "Click a line, press ↑ or ↓ on the graph, or type a service's name above.";
    if (services.length > 1) return `${services.length} services${locked ? `, ${locked} locked` : ""}: ${services.slice(0, 12).map(({ id }) => id).join(", ")}`;
    const [{ id, origin, destination, departure, arrival, train }] = services;
    return `${id}, train ${train}${locked ? ", locked" : ""}: ${origin} ${clock(departure)} to ${destination} ${clock(arrival)}`;
  }

  /** @param {{ services: EditedService[], timetable: Edited }} props */
  function Selected({ services, timetable }) {
    const { editActions: actions, editForms: { form, box } } = turnback;
    /** @param {Record<string, string>} values */
    function find({ names }) {
      const all = [...timetable.services.values()];
      const named = (/** @type {string} */ name) => timetable.services.get(name) ?? all.find(({ id }) => id.toLowerCase() === name.toLowerCase());
      const typed = named(names.trim()) ? [names.trim()] : names.split(",").map((name) => name.trim()).filter(Boolean);
      const unknown = typed.find((name) => !named(name));
      if (unknown) return turnback.editor.refuse(`The timetable has no service “${unknown}”.`);
      const found = typed.flatMap((name) => named(name) ?? []);
      if (found.length) actions.pick(found.at(-1), found.slice(0, -1).map(({ id }) => id));
      else turnback.editor.select([]);
    }
    const disabled = !services.length;
    const step = (/** @type {string} */ text, /** @type {string} */ name, /** @type {number} */ by) =>
      button(text, { "aria-label": name, title: name, onClick: (/** @type {MouseEvent} */ { shiftKey }) => actions.selectNext(by, shiftKey) });
    return element(
      "div",
      { className: "edit-rows" },
      form(
        find,
        box("Service", "names", services.length > 3 ? "" : services.map(({ id }) => id).join(", ")),
        element("span", { className: "edit-pair" }, step("‹", "Previous service", -1), step("›", "Next service", 1)),
      ),
      element("p", { id: "edit-selected", role: "status", className: disabled ? "hint" : "" }, summary(services)),
      element(
        "span",
        { className: "edit-pair" },
        button(actions.allLocked() ? "Unlock" : "Lock", { disabled, title: "Nothing moves a locked service (L)", onClick: actions.toggleLock }),
        button(`Cancel service${services.length > 1 ? "s" : ""}`, { disabled, title: "Take out of the timetable (Delete)", onClick: actions.cancel }),
      ),
    );
  }

  /** @param {{ services: EditedService[], timetable: Edited }} props */
  function Forms(props) {
    const { forms } = turnback.editForms;
    const [shown, setShown] = React.useState("Move");
    const choices = Object.keys(forms).map((name) =>
      element("label", { key: name }, element("input", { type: "radio", name: "edit-form", checked: name === shown, onChange: () => setShown(name) }), name),
    );
    return element(
      React.Fragment,
      null,
      element("div", { className: "edit-choices", role: "radiogroup", "aria-label": "Kind of edit" }, choices),
      element("div", { className: "edit-form edit-rows", key: shown }, ...forms[shown](props)),
    );
  }

  /** @param {{ conflicts: Conflict[], chosen: Conflict | null }} props */
  function Conflicts({ conflicts, chosen }) {
    const list = React.useRef(null);
    React.useEffect(() => void list.current?.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" }), [chosen]);
    const items = conflicts.slice(0, MAX_LISTED).map((conflict, at) => {
      const props = { type: "button", "aria-current": conflict === chosen, onClick: () => turnback.editActions.goTo(conflict) };
      const text = conflict.message[0].toUpperCase() + conflict.message.slice(1);
      return element("li", { key: at }, element("button", props, conflict.time !== null && element("b", null, `${clock(conflict.time)} `), text));
    });
    const [count, more] = [conflicts.length, conflicts.length - MAX_LISTED];
    return element(
      "div",
      { className: `edit-conflicts${count ? " found" : ""}` },
      element("h3", { id: "edit-conflict-count" }, count ? `${count.toLocaleString("en")} conflict${count > 1 ? "s" : ""}` : "No conflicts"),
      count > 0 && element("ul", { ref: list, "aria-label": "Conflicts" }, items, more > 0 && element("li", { className: "hint" }, `And ${more.toLocaleString("en")} more, later in the day.`)),
    );
  }

  /** @param {{ searching: string | null, conflicts: number }} props */
  function Searches({ searching, conflicts }) {
    const { search, stop } = turnback.editRequests;
    return element(
      "div",
      { className: "edit-searches" },
      element(
        "span",
        { className: "edit-pair" },
        button("Mend", { "aria-describedby": "edit-mend-hint", disabled: !conflicts, onClick: () => search("mend", "Mending…") }),
        button("Re-plan", { onClick: () => search("replan", "Re-planning…") }),
      ),
      searching
        ? element("p", { id: "edit-searching" }, element("span", { className: "status working", role: "status" }, searching), button("Stop", { onClick: stop }))
        : element("p", { id: "edit-mend-hint", className: "hint" }, MEND_HINT),
    );
  }

  /**
   * A Dash component.
   * @param {{ timetable: string | null }} props
   */
  function Editor({ timetable: text }) {
    React.useLayoutEffect(() => void (text && turnback.editor.show(text)), [text]);
    const { timetable, editing, conflict, searching } = turnback.editor.use();
    if (!timetable) return null;
    const props = { services: turnback.editor.selection(), timetable };
    return element(
      React.Fragment,
      null,
      editing && element(Selected, props),
      editing && element(Forms, props),
      editing && element(Searches, { searching, conflicts: timetable.conflicts.length }),
      element(Conflicts, { conflicts: timetable.conflicts, chosen: conflict }),
    );
  }

  Object.assign((window.turnback ??= {}), { EditBar, Editor });
})();
