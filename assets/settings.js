// Keeps the scenario and its controls in step. Every edit by a control passes through `edited`.
(() => {
  const DIRECTIONS = ["up", "down"];
  const isTable = (value) => typeof value === "object" && value !== null;
  const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

  function duration(seconds) {
    if (typeof seconds !== "number") return "";
    return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
  }

  // One number may stand for both directions. A setting that is left out reads as an empty field.
  function read(scenario, path) {
    const step = (value, key) => (DIRECTIONS.includes(key) && !isTable(value) ? value : value?.[key]);
    const setting = path.split("/").reduce(step, scenario);
    return setting?.up ?? setting ?? "";
  }

  function written(value, [key, ...rest], setting) {
    if (key === undefined) return setting === "" ? undefined : setting;
    const table = DIRECTIONS.includes(key) && !isTable(value) ? { up: value, down: value } : (value ?? {});
    const copy = Array.isArray(table) ? [...table] : { ...table };
    copy[key] = written(table[key], rest, setting);
    return copy;
  }

  function edited(scenario, path, setting) {
    const keys = path.split("/");
    const next = written(scenario, keys, setting);
    // Stated counts were made for the old headways and times, and each one shifts those after it.
    if (keys[0] === "interval" && keys[2] !== "services") {
      next.interval = next.interval.map(({ services, ...interval }) => interval);
    }
    return next;
  }

  // A drag is planned when it ends or rests, not at every step on the way.
  const REST_IN_A_DRAG = 250;
  const waiting = new Map();
  let justWritten = [];
  let current, timer;
  let dragging = false;

  function commit() {
    clearTimeout(timer);
    const edits = [...waiting].filter(([path, value]) => !same(value, read(current, path)));
    waiting.clear();
    if (!edits.length) return;
    justWritten = edits.map(([path]) => path);
    current = edits.reduce((scenario, [path, value]) => edited(scenario, path, value), current);
    window.dash_clientside.set_props("scenario", { data: current });
  }

  // A control also reports in when it is laid out, with no value, and when `show` sets it. Neither is an edit.
  function edit() {
    const context = window.dash_clientside.callback_context;
    const triggers = context.triggered.map((trigger) => trigger.prop_id);
    for (const { id, value } of context.inputs_list[0]) {
      if (value != null && triggers.includes(`${JSON.stringify(id)}.value`)) waiting.set(id.setting, value);
    }
    clearTimeout(timer);
    if (dragging) timer = setTimeout(commit, REST_IN_A_DRAG);
    else commit();
  }

  function show(scenario) {
    const { no_update, callback_context: context } = window.dash_clientside;
    // A control that is in use may already be ahead of the scenario.
    const inUse = justWritten;
    [current, justWritten] = [scenario, []];
    waiting.forEach((_, path) => inUse.includes(path) || waiting.delete(path));
    const values = context.states_list[0].map(({ id, value }) => {
      const setting = read(scenario, id.setting);
      return same(setting, value) || (value != null && inUse.includes(id.setting)) ? no_update : setting;
    });
    return [values, context.outputs_list[1].map(({ id }) => duration(read(scenario, id.duration)))];
  }

  function release() {
    dragging = false;
    commit();
  }

  document.addEventListener("pointerdown", () => (dragging = true));
  for (const end of ["pointerup", "pointercancel"]) document.addEventListener(end, release);

  window.dash_clientside = { ...window.dash_clientside, settings: { edit, show } };
  window.dashMantineFunctions = { ...window.dashMantineFunctions, duration };
})();
