// What Edit mode's parts share: the timetable on show, the selection, and what was last said.
// "turnback:editor" says that some of it has changed.

/**
 * @typedef {{ id: string, origin: string, destination: string, departure: number, arrival: number,
 *   locked: boolean, train: number, next: string | null }} EditedService
 * @typedef {{ message: string, services: string[], time: number | null, level: number | null }} Conflict
 * @typedef {{ services: Map<string, EditedService>, conflicts: Conflict[], ends: string[], grid: number }} Edited
 *   Services are in order of departure. See `described` in dashboard/pages/editing/__init__.py.
 * @typedef {{ editing: boolean, timetable: Edited | null, selected: string[], step: number | null,
 *   message: { text: string, refused?: boolean } | null, searching: string | null, conflict: Conflict | null }} Editor
 *   `selected` ends with the service that was picked last. With no `step`, moves keep to the timetable's grid.
 */

(() => {
  "use strict";

  /** @type {Editor} */
  let state = { editing: false, timetable: null, selected: [], step: null, message: null, searching: null, conflict: null };

  const get = () => state;

  /** @param {Partial<Editor>} changes */
  function set(changes) {
    state = { ...state, ...changes };
    document.dispatchEvent(new CustomEvent("turnback:editor", { detail: changes }));
  }

  /** @param {() => void} watcher */
  function watch(watcher) {
    document.addEventListener("turnback:editor", watcher);
    return () => document.removeEventListener("turnback:editor", watcher);
  }

  /** @param {string[]} ids */
  function select(ids) {
    const selected = [...new Set(ids)];
    if (turnback.settings.same(selected, state.selected)) return;
    set({ selected, conflict: null });
    dash_clientside.set_props("edit-selection", { data: selected });
  }

  /** @param {string} id */
  const toggle = (id) => select(state.selected.includes(id) ? state.selected.filter((each) => each !== id) : [...state.selected, id]);

  /** @returns {EditedService[]} Those of the selection that the timetable on show has. */
  const selection = () => state.selected.flatMap((id) => state.timetable?.services.get(id) ?? []);

  /** @param {string} text The timetable as the server describes it. */
  function show(text) {
    const { services, ...rest } = JSON.parse(text);
    /** @type {(row: any[]) => [string, EditedService]} */
    const entry = ([id, origin, destination, departure, arrival, locked, train, next]) => [
      id,
      { id, origin, destination, departure, arrival, locked, train, next },
    ];
    set({ timetable: { ...rest, services: new Map(services.map(entry)) }, conflict: null });
  }

  /** @param {string} text */
  function refuse(text) {
    set({ message: { text, refused: true } });
    // The controls may have been scrolled on to a slider.
    document.getElementById("edit-message")?.scrollIntoView({ block: "nearest" });
  }

  Object.assign((window.turnback ??= {}), {
    editor: {
      get,
      set,
      show,
      select,
      toggle,
      selection,
      use: () => React.useSyncExternalStore(watch, get),
      step: () => state.step ?? state.timetable?.grid ?? 1,
      /** @param {string} text */
      say: (text) => set({ message: { text } }),
      refuse,
    },
  });
})();
