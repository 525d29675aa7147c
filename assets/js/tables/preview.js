// The dialog that shows how a table was read. See dashboard/components/table_preview.py.

/**
 * @typedef {object} TableReading
 * @property {{ visit: string }} file
 * @property {number} number Of the request that it answers.
 * @property {Record<string, string>} choices With any that a fault kept it from reaching.
 * @property {string[]} [remembered] In the first reading only.
 * @property {string} title
 * @property {string} action
 * @property {TableDecision[]} decisions
 * @property {TableTop[]} tables
 * @property {TablePart[]} leftOut
 * @property {number} moreLeftOut
 * @property {string[]} faults
 * @property {string | null} summary Null while the table cannot be used.
 * @property {string[]} notes
 */
(() => {
  "use strict";

  const DIALOG = "table-preview";
  /** @type {(...parts: any[]) => any} */
  const make = (...parts) => React.createElement(...parts);
  const items = (/** @type {string[]} */ texts) => texts.map((text, key) => make("li", { key }, text));

  /**
   * The user's choices, and the requests that they make.
   * @param {TableReading} reading
   */
  function useChoices(reading) {
    const [sent, setSent] = React.useState({ number: 0, step: "read", choices: {}, remembered: reading.remembered ?? [] });
    const busy = sent.number !== reading.number;
    /** @type {Record<string, string>} */
    const choices = busy ? sent.choices : reading.choices;
    /** @type {string[]} */
    const remembered = sent.remembered.filter((/** @type {string} */ key) => Object.hasOwn(choices, key));

    /** @type {(step: string, next: Record<string, string>, stillRemembered: string[]) => void} */
    function send(step, next, stillRemembered) {
      const request = { number: sent.number + 1, step, choices: next };
      setSent({ ...request, remembered: stillRemembered });
      const sources = reading.tables.map((each) => each.source);
      dash_clientside.set_props("table-request", { data: { ...request, sources, file: reading.file } });
    }

    return {
      busy,
      using: busy && sent.step === "use",
      choices,
      remembered,
      decisions: new Map(reading.decisions.map((each) => [each.key, each])),
      choose: (/** @type {string} */ key, /** @type {string} */ value) =>
        send("read", { ...choices, [key]: value }, remembered.filter((each) => each !== key)),
      forget: () => send("forget", Object.fromEntries(Object.entries(choices).filter(([key]) => !remembered.includes(key))), []),
      use: () => send("use", choices, remembered),
    };
  }

  /**
   * All that the dialog lists. An answered question, or a row brought back, stays in its place with the focus.
   * @param {TableReading} reading
   * @param {TableForm} form
   */
  function useSections(reading, form) {
    const parts = turnback.previewParts;
    /** @type {{ asked: Map<string, TableDecision>, omitted: Map<string, TablePart> }} */
    const { asked, omitted } = React.useRef({ asked: new Map(), omitted: new Map() }).current;
    const open = new Set(reading.decisions.filter((each) => each.doubt).map((each) => each.key));
    const nameOf = (/** @type {TablePart} */ part) => `${part.key} ${part.what}`;
    const out = new Set(reading.leftOut.map(nameOf));
    const isChosen = (/** @type {string} */ key) => form.decisions.get(key)?.chosen;

    for (const each of reading.decisions) if (each.doubt) asked.set(each.key, each);
    for (const key of asked.keys()) if (!open.has(key) && !isChosen(key)) asked.delete(key);
    for (const part of reading.leftOut) omitted.set(nameOf(part), part);
    for (const [name, { key }] of omitted) if (open.has(key) || !(out.has(name) || isChosen(key))) omitted.delete(name);

    const placed = new Set([...asked.keys(), ...reading.tables.flatMap((each) => each.keys.flat())]);
    for (const { key } of omitted.values()) placed.add(key);
    return {
      questions: [...asked].map(([key, { doubt }]) => parts.question(form.decisions.get(key), doubt, form)),
      tables: reading.tables.map((each, place) => parts.top(each, place, form)),
      settings: reading.decisions.filter((each) => !placed.has(each.key)).map((each) => parts.setting(each, form)),
      omissions: [...omitted].map(([name, part]) => parts.omission(part, !out.has(name), form)),
      unanswered: open.size,
    };
  }

  /**
   * @param {TableReading} reading
   * @param {number} unanswered
   */
  function status({ summary }, unanswered) {
    if (unanswered) return `Answer the ${unanswered > 1 ? `${unanswered} questions` : "question"} above to go on.`;
    return summary ?? "This table cannot be used as it is read.";
  }

  /** @param {{ reading: TableReading, onClose: () => void }} props */
  function Dialog({ reading, onClose }) {
    const form = useChoices(reading);
    const { questions, tables, settings, omissions, unanswered } = useSections(reading, form);
    const dialog = React.useRef(null);
    const ready = reading.summary !== null && !form.busy;

    React.useLayoutEffect(() => {
      const element = dialog.current;
      element.showModal();
      const first = ["fieldset :is(input, select)", ".use[aria-disabled=false]", "select", ".cancel"];
      first.map((each) => element.querySelector(each)).find(Boolean).focus();
      // Closing gives the focus back.
      return () => element.close();
    }, []);

    /** @type {(title: string, className: string, entries: any[], last?: any) => any} */
    const section = (title, className, entries, last) =>
      entries.length > 0 && make("section", { className }, make("h3", null, title), make("ul", null, entries, last));
    function forget() {
      dialog.current.querySelector("select.remembered")?.focus();
      form.forget();
    }
    const memory = make(
      "p",
      { className: "table-memory" },
      "The tinted choices are remembered from a file with the same headings.",
      make("button", { className: "tool", onClick: forget }, "Forget them"),
    );
    const more = reading.moreLeftOut > 0 && make("li", null, `And ${reading.moreLeftOut.toLocaleString("en")} more.`);
    const body = make(
      "div",
      { className: "table-body", tabIndex: 0, role: "group", "aria-label": "How it was read" },
      questions.length > 0 && make("div", { className: "table-questions" }, questions),
      make("div", { role: "alert" }, section("Faults", "table-faults", items(reading.faults))),
      form.remembered.length > 0 && memory,
      tables,
      make("div", { className: "table-lists" }, section("Read as", "table-settings", settings), section("Left out", "table-omissions", omissions, more)),
      section("Notes", "table-notes", items(reading.notes)),
    );
    const footer = make(
      "div",
      { className: "table-footer" },
      make("p", { role: "status", className: reading.summary === null ? "lacking" : undefined }, status(reading, unanswered)),
      make("button", { className: "cancel", disabled: form.using, onClick: onClose }, "Cancel"),
      make("button", { className: "use", "aria-disabled": !ready, onClick: () => ready && form.use() }, reading.action),
    );
    const onCancel = (/** @type {Event} */ event) => form.using && event.preventDefault();
    return make(
      "dialog",
      { id: DIALOG, ref: dialog, "aria-labelledby": "table-title", "aria-busy": form.busy, onCancel, onClose },
      make("h2", { id: "table-title" }, reading.title),
      body,
      footer,
    );
  }

  /** @param {{ reading: TableReading | null }} props */
  function TablePreview({ reading }) {
    // An answer that comes after Cancel must not open it again.
    const [closed, setClosed] = React.useState(null);
    if (!reading || reading.file.visit === closed) return null;
    return make(Dialog, { key: reading.file.visit, reading, onClose: () => setClosed(reading.file.visit) });
  }

  // The page's shortcuts, and any dialog beneath, are not to hear what is typed into this one.
  for (const type of ["keydown", "paste"]) {
    window.addEventListener(type, (event) => document.getElementById(DIALOG) && event.stopImmediatePropagation(), true);
  }

  (window.turnback ??= {}).TablePreview = TablePreview;
})();
