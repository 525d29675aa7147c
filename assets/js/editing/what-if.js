// The form that asks for a recovery from an incident. See `Incident` in model/optimise/recovery/incident.py.

/** @typedef {{ at: number, close: { between: string[], until: number }[], hold: { service: string, seconds: number }[], withdraw: string[] }} Incident */

(() => {
  "use strict";

  const KINDS = { close: "A section closes", hold: "A train is held", withdraw: "A train is withdrawn" };
  // The graph zooms to the incident, with so many seconds before it and after it.
  const [BEFORE, AFTER] = [900, 3600];

  /** @param {any[]} parts */
  const element = (...parts) => React.createElement(...parts);
  const hint = (/** @type {string} */ text) => element("p", { className: "hint" }, text);

  /** @returns {Incident | undefined} That of the last step, if that was a recovery. */
  const lastIncident = () => turnback.edits.next(-1)?.beside?.[0]?.after?.incident;

  /** @returns {string[][]} */
  function stations() {
    const { line, branch = [] } = turnback.settings.current();
    return [line, ...branch].flatMap((path) => path.stations.map((/** @type {{ name: string }} */ { name }) => [name]));
  }

  /**
   * Null, with the reason said, if the form does not state one.
   * @param {string} kind
   * @param {Record<string, string>} values
   * @param {Incident | undefined} earlier To add to.
   * @returns {Incident | null}
   */
  function incidentOf(kind, values, earlier) {
    const { editActions: { read }, editor } = turnback;
    const at = earlier?.at ?? read("clock", values.at);
    if (at === undefined) return null;
    const incident = { close: [], hold: [], withdraw: [], ...earlier, at };
    const ids = editor.selection().map((/** @type {EditedService} */ { id }) => id);
    if (kind === "close") {
      const until = read("clock", values.until);
      return until === undefined ? null : { ...incident, close: [...incident.close, { between: [values.from, values.to], until }] };
    }
    if (!ids.length) return editor.refuse("Select a service first: click its line, or type its name above."), null;
    if (kind === "withdraw") return { ...incident, withdraw: [...incident.withdraw, ...ids] };
    const seconds = read("duration", values.seconds);
    if (seconds === undefined) return null;
    if (seconds <= 0) return editor.refuse("Type how long the train is held, such as 3:00."), null;
    return { ...incident, hold: [...incident.hold, ...ids.map((/** @type {string} */ service) => ({ service, seconds }))] };
  }

  /**
   * It takes the place of a recovery that was the last step, so that each starts from the same timetable.
   * @param {Incident} incident
   */
  async function recover(incident) {
    const { editRequests: requests, edits } = turnback;
    const replaced = lastIncident() && edits.next(-1);
    if (replaced) await requests.move(-1);
    const before = edits.next(-1);
    await requests.search("recover", "Recovering…", incident);
    if (edits.next(-1) === before) {
      // It was refused or stopped, so the earlier recovery comes back.
      const { message } = turnback.editor.get();
      if (replaced && edits.next(1) === replaced) edits.move(1);
      return turnback.editor.set({ message });
    }
    const ends = [...incident.close.map(({ until }) => until), ...incident.hold.map(({ seconds }) => incident.at + seconds)];
    if (turnback.editGraph.graph()?.checkVisibility()) turnback.editGraph.zoomTo(incident.at - BEFORE, Math.max(incident.at, ...ends) - incident.at + BEFORE + AFTER);
  }

  // A Dash component.
  function WhatIf() {
    const { form, box, button, choice } = turnback.editForms;
    const { timetable, searching } = turnback.editor.use();
    const [[kind, setKind], [adding, setAdding]] = [React.useState("close"), React.useState(false)];
    if (!timetable) return null;
    const [names, last] = [stations(), lastIncident()];
    const [earlier, middle] = [adding ? last : undefined, Math.floor((turnback.settings.current().line.stations.length - 1) / 2)];
    const selected = turnback.editor.selection().map((/** @type {EditedService} */ { id }) => id).join(", ") || "the selected service";
    /** @type {Record<string, () => unknown[]>} */
    const fields = {
      close: () => [
        choice("Between", "from", names[middle][0], names),
        choice("and", "to", names[middle + 1][0], names),
        box("Until", "until", "", { placeholder: "08:40" }),
      ],
      hold: () => [hint(`Holds ${selected} at its next stop.`), box("Held for", "seconds", "3:00")],
      withdraw: () => [hint(`Takes the train of ${selected} out for the day.`)],
    };
    /** @param {Record<string, string>} values */
    function submit(values) {
      const incident = incidentOf(kind, values, earlier);
      if (incident) recover(incident);
    }
    const kinds = Object.entries(KINDS).map(([value, text]) => element("option", { key: value, value }, text));
    const onChange = (/** @type {any} */ { target }) => setKind(target.value);
    const tick = element("input", { type: "checkbox", checked: adding, onChange: () => setAdding(!adding) });
    return element(
      "div",
      { className: "edit-rows what-if" },
      form(
        submit,
        box("At", "at", last ? turnback.notation.clock.write(last.at) : "", { placeholder: "08:10", disabled: Boolean(earlier), key: String(Boolean(earlier)) }),
        element("label", null, element("span", null, "What"), element("select", { value: kind, "aria-label": "What happens", onChange }, kinds)),
        last && element("label", { className: "what-if-adding" }, tick, "Add to the last incident"),
        element(React.Fragment, { key: kind }, ...fields[kind]()),
        button("Recover", { type: "submit", disabled: Boolean(searching) }),
      ),
    );
  }

  Object.assign((window.turnback ??= {}), { WhatIf });
})();
