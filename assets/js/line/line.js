// The grid of stations. Its rows are a draft, as typed; the server makes a scenario of them once they have no fault.
(() => {
  "use strict";

  const GRID = "stations-grid";
  const STORAGE = "turnback-draft-1";
  const set = (id, props) => dash_clientside.set_props(id, props);
  const isBlank = (row) => !Object.values(row).some(Boolean);
  // The grid holds one path: 0 for the main one, or a branch's number.
  const stationsOf = (scenario, path) => [path, scenario.line.stations, scenario.branch ?? null];
  let opening = null;
  let waiting = null;
  let grid = null;
  let rows = [];
  let marks = [];
  let requests = 0;
  // The scenario's stations that the draft stands for, and the drafts since: Undo goes through these first.
  let applied = null;
  let drafts = [];

  async function open(blank) {
    await turnback.loadGrid();
    set("stations-holder", { children: blank });
    grid = await dash_ag_grid.getApiAsync(GRID);
    grid.addEventListener("cellEditRequest", type);
  }

  // The last row is always empty, to type a new station in.
  function draw(next) {
    rows = next.length && isBlank(next.at(-1)) ? next : [...next, {}];
    const faultsIn = (at) => marks.filter(([row]) => row === at).map(([, column]) => column);
    const rowData = rows.map((row, at) => ({ ...row, at: String(at), faults: faultsIn(at) }));
    grid.setGridOption("rowData", rowData);
    grid.refreshCells();
  }

  function send(action = {}) {
    grid.setGridOption("loading", Object.keys(action).length > 0);
    set("stations-request", { data: { number: ++requests, rows, path: applied?.[0] ?? 0, ...action } });
  }

  function edit(next, action) {
    drafts.push(rows);
    draw(next);
    send(action);
  }

  function type({ rowIndex, colDef, newValue }) {
    const text = String(newValue ?? "");
    if (text === (rows[rowIndex][colDef.field] ?? "")) return;
    edit(rows.with(rowIndex, { ...rows[rowIndex], [colDef.field]: text }));
  }

  function answer({ number, rows: changed, marks: faulty, scenario, previewed }) {
    if (number !== requests) return;
    if (previewed) {
      drafts.pop();
      return grid.setGridOption("loading", false);
    }
    marks = faulty;
    grid.setGridOption("loading", false);
    draw(changed ?? rows);
    turnback.kept.write(STORAGE, scenario ? null : { applied, rows });
    set("stations-path", { disabled: !scenario });
    if (!scenario) return;
    [applied, drafts] = [stationsOf(scenario, applied[0]), []];
    turnback.settings.replace(scenario);
  }

  async function show(line, blank) {
    // After a reload on another tab of Line, this one is not on the page, and `open` would give up on it for good.
    waiting = document.getElementById("stations-holder") ? null : [line, blank];
    if (waiting) return;
    await (opening ??= open(blank));
    const { same, current } = turnback.settings;
    if (same(line.stations, applied) || !same(line.stations, stationsOf(current(), line.stations[0]))) return;
    [applied, drafts, marks] = [line.stations, [], []];
    requests++;
    grid.setGridOption("loading", false);
    draw(line.rows);
    set("stations-report", { children: [] });
    set("stations-path", { disabled: false });
    resumeDraft();
  }

  // A draft from before a reload comes back, unless it was of other stations.
  function resumeDraft() {
    const draft = turnback.kept.read(STORAGE);
    const path = draft?.applied[0];
    if (!draft || !turnback.settings.same(draft.applied, applied.with(0, path))) turnback.kept.write(STORAGE, null);
    else if (path === applied[0]) edit(draft.rows);
    else set("stations-path", { value: String(path) });
  }

  async function take(table) {
    await opening;
    edit(table.rows, { table: true });
  }

  function goBack(steps) {
    draw(drafts.splice(-steps)[0] ?? rows);
    send();
  }

  const focusedRow = () => grid.getFocusedCell()?.rowIndex ?? rows.length - 1;
  const ACTIONS = {
    "station-add": () => {
      const at = focusedRow();
      marks = marks.map(([row, column]) => [row < at ? row : row + 1, column]);
      if (!isBlank(rows[at])) edit(rows.toSpliced(at, 0, {}));
      grid.ensureIndexVisible(at);
      grid.setFocusedCell(at, "name");
    },
    "station-remove": () => edit(rows, { remove: focusedRow() }),
    "stations-clear": () => {
      edit([]);
      grid.setFocusedCell(0, "name");
    },
    "stations-discard": () => goBack(drafts.length),
  };

  function paste(event) {
    const text = event.clipboardData.getData("text/plain");
    const focused = document.activeElement;
    const inGrid = focused.closest("#stations-holder");
    const oneCell = !/[\t\n]/.test(text.trim());
    if (!grid || !text || !document.getElementById("stations-holder").checkVisibility()) return;
    if (focused.matches("input, textarea") && (!inGrid || oneCell)) return;
    if (!inGrid && oneCell) return;
    event.preventDefault();
    const cell = inGrid && grid.getFocusedCell();
    grid.stopEditing(true);
    edit(rows, { paste: { text, row: cell?.rowIndex ?? null, column: cell?.column?.getColId() ?? "name" } });
  }

  function undoDraft(event) {
    const undoing = (event.ctrlKey || event.metaKey) && event.key === "z" && !event.target.matches("input");
    if (!undoing || !drafts.length || !event.target.closest(".stations-tab")) return;
    event.stopPropagation();
    goBack(1);
  }

  document.addEventListener("turnback:mounted", () => waiting && show(...waiting));
  document.addEventListener("paste", paste);
  document.addEventListener("keydown", undoDraft, true);
  document.addEventListener("click", ({ target }) => grid && ACTIONS[target.closest("button")?.id]?.());

  (window.dash_clientside ??= {}).stations = { show, answer, take };
})();
