// The parts of the table preview: its questions, the top of the table, and what is left out.

/**
 * @typedef {object} TableDecision
 * @property {string} key
 * @property {string} question
 * @property {[string, string][]} options Each value, and its label.
 * @property {string} value With a `doubt`, only the likeliest.
 * @property {string} doubt
 * @property {boolean} chosen
 * @property {boolean} leftOut
 *
 * @typedef {object} TableTop
 * @property {string} source
 * @property {string[]} letters
 * @property {string[]} headings
 * @property {string[][]} keys Of the decisions about each column.
 * @property {string[][]} rows
 * @property {string[]} row_keys
 *
 * @typedef {{ what: string, why: string, key: string }} TablePart
 *
 * @typedef {object} TableForm
 * @property {Map<string, TableDecision>} decisions
 * @property {Record<string, string>} choices
 * @property {string[]} remembered
 * @property {(key: string, value: string) => void} choose
 */
(() => {
  "use strict";

  const MAX_BUTTONS = 5;
  /** @type {(...parts: any[]) => any} */
  const make = (...parts) => React.createElement(...parts);

  /**
   * Empty while the user has yet to say.
   * @param {TableDecision} decision
   * @param {TableForm} form
   */
  const valueOf = ({ key, value, doubt }, { choices }) => (Object.hasOwn(choices, key) ? choices[key] : doubt ? "" : value);

  /**
   * @param {TableDecision} decision
   * @param {TableForm} form
   */
  function list(decision, form) {
    const { key, question, options } = decision;
    const value = valueOf(decision, form);
    const props = {
      key,
      value,
      "aria-label": question,
      title: options.find(([each]) => each === value)?.[1],
      className: !value ? "open" : form.remembered.includes(key) ? "remembered" : undefined,
      onChange: (/** @type {{ target: HTMLSelectElement }} */ { target }) => form.choose(key, target.value),
    };
    return make(
      "select",
      props,
      !value && make("option", { value: "", disabled: true }, "Choose…"),
      options.map(([each, label]) => make("option", { key: each, value: each }, label)),
    );
  }

  /**
   * A question that the file leaves open. With few answers, all are in sight.
   * @param {TableDecision} decision
   * @param {string} doubt
   * @param {TableForm} form
   */
  function question(decision, doubt, form) {
    const { key, options } = decision;
    const value = valueOf(decision, form);
    const button = (/** @type {[string, string]} */ [each, label]) =>
      make(
        "label",
        { key: each },
        make("input", { type: "radio", name: `table-${key}`, checked: each === value, onChange: () => form.choose(key, each) }),
        label,
      );
    return make(
      "fieldset",
      { key, className: value ? "answered" : "open" },
      make("legend", null, decision.question),
      make("p", null, doubt),
      make("div", null, options.length > MAX_BUTTONS ? list(decision, form) : options.map(button)),
    );
  }

  /**
   * The top of a table, with lists over each column.
   * @param {TableTop} table
   * @param {number} place
   * @param {TableForm} form
   */
  function top({ source, letters, headings, keys, rows, row_keys }, place, form) {
    const columns = keys.map((each) => each.flatMap((key) => form.decisions.get(key) ?? []));
    const classes = columns.map(([meaning]) => (meaning?.leftOut ? "left-out" : undefined));
    const lists = columns.map((each, key) => make("td", { key }, each.map((decision) => list(decision, form))));
    const heads = headings.map((text, key) =>
      make("th", { key, scope: "col", className: classes[key], title: text }, make("small", null, letters[key]), text),
    );
    const cell = (/** @type {string} */ text, /** @type {number} */ key) => make("td", { key, className: classes[key] }, text);
    const head = make("thead", null, columns.some((each) => each.length) && make("tr", null, lists), make("tr", null, heads));
    const rowClass = (/** @type {number} */ at) => (form.decisions.get(row_keys[at])?.leftOut ? "left-out" : undefined);
    const body = make("tbody", null, rows.map((cells, key) => make("tr", { key, className: rowClass(key) }, cells.map(cell))));
    return make(
      "section",
      { key: place },
      make("h3", null, source),
      make("div", { className: "table-top", tabIndex: 0, role: "group", "aria-label": `The top of ${source}` }, make("table", null, head, body)),
    );
  }

  /**
   * @param {TableDecision} decision
   * @param {TableForm} form
   */
  const setting = (decision, form) => make("li", { key: decision.key }, make("span", null, decision.question), list(decision, form));

  /**
   * A row or column that is left out, or was until the user brought it back.
   * @param {TablePart} part
   * @param {boolean} isBack
   * @param {TableForm} form
   */
  function omission({ what, why, key }, isBack, form) {
    const decision = form.decisions.get(key);
    const said = make("span", null, what[0].toUpperCase() + what.slice(1), make("small", null, isBack ? "brought back" : why));
    return make("li", { key: `${key} ${what}` }, said, decision && list(decision, form));
  }

  (window.turnback ??= {}).previewParts = { question, top, setting, omission };
})();
