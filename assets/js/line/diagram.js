// Pointing at the line's diagram, by mouse or keyboard. See dashboard/pages/line/diagram.py and editor.py.
(() => {
  "use strict";

  /** @typedef {{ kind?: string, name?: string, end?: string }} Selection */

  const PARTS = "#line-diagram [data-kind]";
  /** @type {Selection} */
  let selection = {};
  /** The part last pointed at. It is the diagram's one stop for the Tab key. @type {Selection} */
  let last = {};
  let formWanted = false;

  /** @param {string} selector */
  const all = (selector) => /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]);
  const lastPart = () =>
    all(PARTS).find(({ dataset }) => dataset.kind === last.kind && dataset.name === last.name) ?? all(PARTS)[0];

  function mark() {
    const kind = selection.kind?.startsWith("new-") ? "station" : selection.kind;
    const stop = lastPart();
    for (const part of all(PARTS)) {
      const chosen = part.dataset.kind === kind && [selection.name, selection.end].includes(part.dataset.name);
      part.setAttribute("aria-pressed", String(chosen));
      part.tabIndex = part === stop ? 0 : -1;
    }
  }

  /** @param {Selection} next */
  function select(next) {
    dash_clientside.set_props("line-selection", { data: next });
    // A new pattern's other end is chosen in the diagram, and closing goes back there.
    if (!next.kind || (next.kind === "new-pattern" && !next.end)) lastPart()?.focus();
    else formWanted = true;
  }

  /** @param {HTMLElement} button */
  function point(button) {
    const { kind, name } = button.dataset;
    const start = all("#line-form [data-pattern-from]")[0]?.dataset.patternFrom;
    if (button.matches(PARTS)) last = { kind, name };
    if (kind === "station" && start !== undefined) select({ kind: "new-pattern", name: start, end: name });
    else select({ kind, name });
  }

  /** @param {HTMLElement} part @param {string} key */
  function neighbour(part, key) {
    const parts = all(PARTS);
    const levels = parts.map((each) => each.getBoundingClientRect().top);
    const rows = [...new Set(levels)].map((level) => parts.filter((_, at) => levels[at] === level));
    const row = rows.findIndex((each) => each.includes(part));
    /** @param {HTMLElement} other */
    const distance = (other) => Math.abs(other.getBoundingClientRect().x - part.getBoundingClientRect().x);
    /** @param {number} step */
    const nearestIn = (step) => rows[row + step]?.toSorted((one, other) => distance(one) - distance(other))[0];
    const at = parts.indexOf(part);
    return {
      ArrowLeft: parts[at - 1],
      ArrowRight: parts[at + 1],
      ArrowUp: nearestIn(-1),
      ArrowDown: nearestIn(1),
      Home: rows[row][0],
      End: rows[row].at(-1),
    }[key];
  }

  /** @param {KeyboardEvent} event */
  function press(event) {
    const target = /** @type {HTMLElement} */ (event.target);
    if (event.key === "Escape" && target.closest("#line-diagram, #line-editor")) {
      // The first press only closes an open list of stations.
      if (!target.matches("[data-expanded]")) select({});
      return;
    }
    const next = target.matches(PARTS) && neighbour(target, event.key);
    if (!next) return;
    event.preventDefault();
    last = { kind: next.dataset.kind, name: next.dataset.name };
    mark();
    next.focus();
  }

  // Dash lays out both afresh after an edit, which would leave the keyboard nowhere.
  function restoreFocus() {
    mark();
    const title = all("#line-form h2")[0];
    const lost = document.activeElement === document.body;
    if (title && (formWanted || lost) && !all("#line-form p[data-pattern-from]").length) title.focus();
    else if (lost && last.kind) lastPart()?.focus();
    formWanted &&= !title;
  }

  const observer = new MutationObserver(restoreFocus);

  /** Called when the diagram is drawn, and when the selection changes. @param {Selection} selected */
  function follow(selected) {
    selection = selected;
    for (const holder of all("#line-diagram, #line-form")) observer.observe(holder, { childList: true });
    mark();
  }

  document.addEventListener("click", ({ target }) => {
    const button = /** @type {Element} */ (target).closest(`${PARTS}, #line-editor [data-kind]`);
    if (button instanceof HTMLElement) point(button);
  });
  document.addEventListener("keydown", press, true);
  document.addEventListener("submit", (event) => {
    if (/** @type {Element} */ (event.target).closest("#line-form")) event.preventDefault();
  });

  (window.dash_clientside ??= {}).diagram = { follow };
})();
