// Loads the timetable's grid when it is first wanted, and links it to the selection and the time range.
(() => {
  "use strict";

  const GRID = "timetable-grid";
  const holder = () => document.getElementById("timetable-holder");
  const say = (text) => (document.getElementById("timetable-count").textContent = text);
  let opening = null;
  let grid = null;
  let table = null;

  async function open(blank) {
    await turnback.loadGrid();
    dash_clientside.set_props("timetable-holder", { children: blank });
    grid = await dash_ag_grid.getApiAsync(GRID);
    grid.setGridOption("doesExternalFilterPass", inRange);
    grid.setGridOption("isExternalFilterPresent", () => Boolean(turnback.timeRange(holder())));
    grid.addEventListener("rowClicked", pick);
    grid.addEventListener("cellKeyDown", (cell) => ["Enter", " "].includes(cell.event.key) && !cell.event.target.matches("input") && pick(cell));
    grid.addEventListener("cellEditRequest", turnback.editTable.type);
    grid.addEventListener("modelUpdated", count);
    grid.addEventListener("rowDataUpdated", mark);
  }

  function inRange({ data }) {
    const [from, to] = turnback.timeRange(holder());
    return data.start <= to && data.end >= from;
  }

  function pick(cell) {
    if (turnback.editTable.isEditing()) turnback.editTable.pick(cell);
    else turnback.selection.toggle(table.scope, cell.data.service, cell.data.chain);
  }

  function count() {
    const [shown, all] = [grid.getDisplayedRowCount(), table.rows.length];
    const within = turnback.timeRange(holder()) ? " in the zoom" : "";
    say(shown === all ? `${all} services` : `${shown} of ${all} services${within}`);
  }

  function mark() {
    const chain = turnback.selection.chainIn(table.scope);
    const edited = turnback.editTable.isEditing() && new Set(turnback.editor.get().selected);
    const selectedRows = table.rows.filter((row) => (edited ? edited.has(row.service) : row.chain === chain));
    dash_clientside.set_props(GRID, { selectedRows });
    // A chain that was picked in another view is brought into sight.
    if (holder().contains(document.activeElement)) return;
    const lit = selectedRows.map(({ service }) => grid.getRowNode(service)).filter((row) => row?.displayed);
    const picked = lit.find((row) => row.id === (edited ? [...edited].at(-1) : turnback.selection.get().service)) ?? lit[0];
    if (picked) grid.ensureNodeVisible(picked, "middle");
  }

  async function show(latest, blank) {
    table = latest;
    try {
      await (opening ??= open(blank));
    } catch {
      opening = null;
      say("The timetable did not load. Reload the page.");
      return;
    }
    dash_clientside.set_props(GRID, { columnDefs: table.columns, rowData: table.rows });
  }

  document.addEventListener("turnback:selection", () => grid && mark());
  document.addEventListener("turnback:editor", ({ detail }) => grid && ("selected" in detail || "editing" in detail) && mark());
  document.addEventListener("turnback:range", () => grid?.onFilterChanged());

  (window.dash_clientside ??= {}).timetable = { show };
})();
