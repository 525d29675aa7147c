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
    return path.split("/").reduce(step, scenario) ?? "";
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

  // A control also reports in when it is first laid out, and when `show` sets it; neither is an edit.
  function edit(_values, scenario) {
    const { set_props, callback_context: context } = window.dash_clientside;
    const triggers = context.triggered.map((trigger) => trigger.prop_id);
    const moved = ({ id, value }) =>
      value != null && triggers.includes(`${JSON.stringify(id)}.value`) && !same(value, read(scenario, id.setting));
    const edits = context.inputs_list[0].filter(moved);
    if (!edits.length) return;
    set_props("scenario", { data: edits.reduce((sofar, { id, value }) => edited(sofar, id.setting, value), scenario) });
  }

  function show(scenario) {
    const { no_update, callback_context: context } = window.dash_clientside;
    const values = context.states_list[0].map(({ id, value }) => {
      const setting = read(scenario, id.setting);
      return same(setting, value) ? no_update : setting;
    });
    return [values, context.outputs_list[1].map(({ id }) => duration(read(scenario, id.duration)))];
  }

  window.dash_clientside = { ...window.dash_clientside, settings: { edit, show } };
  window.dashMantineFunctions = { ...window.dashMantineFunctions, duration };
})();
