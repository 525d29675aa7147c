// The Timetable tab in Edit mode: its times can be typed over, and it shares the graph's selection.
(() => {
  "use strict";

  /** @typedef {{ colDef: { field: string, headerName: string }, data: Record<string, any> }} Cell */

  const isEditing = () => turnback.editor.get().editing;

  /**
   * The station whose time a cell holds, if it holds one.
   * @param {Cell} cell
   * @returns {string | undefined}
   */
  function stationOf({ colDef: { field, headerName }, data }) {
    if (/^stop\d+$/.test(field)) return /^\d/.test(data[field] ?? "") ? headerName : undefined;
    return { departs: data.origin, arrives: data.destination }[field];
  }

  /** @param {Cell & { newValue: string | null }} cell */
  function type(cell) {
    const text = cell.newValue ?? "";
    const departure = text === cell.data[cell.colDef.field] ? undefined : turnback.editActions.read("clock", text);
    turnback.editor.select([cell.data.service]);
    if (departure !== undefined) turnback.editRequests.apply({ do: "time", service: cell.data.service, station: stationOf(cell), departure });
  }

  /**
   * Selects by a click or a key. Ctrl adds or takes away a row, and Shift adds all from the one picked last.
   * @param {Cell & { api: any, rowIndex: number, event: MouseEvent | KeyboardEvent }} cell
   */
  function pick({ api, data, rowIndex, event }) {
    const { editor } = turnback;
    const from = api.getRowNode(editor.get().selected.at(-1) ?? data.service)?.rowIndex ?? rowIndex;
    const between = Array.from({ length: Math.abs(rowIndex - from) + 1 }, (_, at) => from + at * Math.sign(rowIndex - from));
    if (event.shiftKey) editor.select([...editor.get().selected, ...between.map((at) => api.getDisplayedRowAtIndex(at).id)]);
    else if (event.ctrlKey || event.metaKey || (event instanceof KeyboardEvent && event.key === " ")) editor.toggle(data.service);
    else editor.select([data.service]);
  }

  Object.assign((window.turnback ??= {}), { editTable: { isEditing, type, pick } });
  // For the grid's options, in dashboard/pages/plan/timetable_tab.py.
  const functions = {
    takesTime: (/** @type {Cell} */ cell) => isEditing() && stationOf(cell) !== undefined,
    // The grid would take these to empty a cell, or to type in one.
    isSelectingKey: (/** @type {{ event: KeyboardEvent, editing: boolean }} */ { event, editing }) => !editing && [" ", "Delete"].includes(event.key),
  };
  Object.assign(window, { dashAgGridFunctions: { .../** @type {any} */ (window).dashAgGridFunctions, ...functions } });
})();
