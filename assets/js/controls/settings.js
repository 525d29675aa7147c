// Keeps the scenario and its sliders in step. Other scripts change the scenario with `turnback.settings.replace`.
(() => {
  const DIRECTIONS = ["up", "down"];
  const isTable = (value) => typeof value === "object" && value !== null;
  const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

  // An area goes by its place in a path, since its name may hold a slash.
  function keysOf(scenario, path) {
    const keys = path.split("/");
    return keys[2] === "headways" ? keys.with(3, scenario.area?.[keys[3]]?.name) : keys;
  }

  const usualTrains = (scenario) => (scenario?.format === 2 ? "fleet" : "pull-outs");

  // One number may stand for both directions. A setting that is left out reads as an empty field.
  function read(scenario, path) {
    if (path.startsWith("terminal/")) return turnback.terminals.read(scenario, path);
    const step = (value, key) => (DIRECTIONS.includes(key) && !isTable(value) ? value : value?.[key]);
    const setting = keysOf(scenario ?? {}, path).reduce(step, scenario);
    if (path === "objective/trains") return setting ?? usualTrains(scenario);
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
    if (path.startsWith("terminal/")) return turnback.terminals.edited(scenario, path, setting);
    const keys = keysOf(scenario, path);
    const isUsual = path === "objective/trains" && setting === usualTrains(scenario);
    const next = written(scenario, keys, isUsual ? "" : setting);
    return keys[0] === "interval" && keys[2] !== "services" ? uncounted(next) : next;
  }

  // Only a plan can answer a new weight or headway. A limit is also one that today's timetable is held to.
  function showEffectOf(path) {
    if (/^(objective|interval)\//.test(path)) turnback.timetables.showPlanned();
  }

  // Stated counts were made for the old headways and times, and each one shifts those after it.
  function uncounted(scenario) {
    return { ...scenario, interval: scenario.interval.map(({ services, ...interval }) => interval) };
  }

  // A drag is planned when it ends or rests, not at every step on the way, unless the step's plans are held.
  const REST_IN_A_DRAG = 250;
  const LONGEST_HOLD = 1500;
  const waiting = new Map();
  let justWritten = [];
  let current, published, timer, heldBack;
  let dragging = false;
  // A gesture lasts from one press of a key or button to the next. `slides` are the last gesture's changes.
  let gesture = 0;
  let slides = [];

  const watchers = new Set();
  const tellWatchers = () => watchers.forEach((watcher) => watcher());

  function watch(watcher) {
    watchers.add(watcher);
    return () => watchers.delete(watcher);
  }

  function publish() {
    clearTimeout(heldBack);
    [heldBack, published] = [null, current];
    window.dash_clientside.set_props("scenario", { data: current });
  }

  function replace(scenario) {
    if (same(scenario, current)) return;
    [current, slides, justWritten] = [scenario, [], []];
    publish();
    tellWatchers();
  }

  // Dash's callbacks would hold up the new plan, so they wait for it, or for the user's next action.
  function slideTo(scenario) {
    current = scenario;
    slides = [{ scenario, gesture }, ...slides.filter((each) => each.gesture === gesture)];
    turnback.askAhead(scenario);
    heldBack ??= setTimeout(publish, LONGEST_HOLD);
    tellWatchers();
  }

  // The gesture in which a slider made this scenario, if one did. Dash may pass it on after the slider has left it.
  const slidIn = (scenario) => slides.find((each) => same(scenario, each.scenario))?.gesture;

  function waitingEdits() {
    // The slider of an interval that was just removed stays on the page for a moment.
    const exists = (path) => !path.startsWith("interval/") || path.split("/")[1] in current.interval;
    return [...waiting].filter(([path, value]) => exists(path) && !same(value, read(current, path)));
  }

  const withEdits = (edits) => edits.reduce((scenario, [path, value]) => edited(scenario, path, value), current);

  function commit() {
    clearTimeout(timer);
    const edits = waitingEdits();
    waiting.clear();
    if (!edits.length) return;
    justWritten = edits.map(([path]) => path);
    justWritten.forEach(showEffectOf);
    slideTo(withEdits(edits));
  }

  function commitSoon() {
    clearTimeout(timer);
    if (dragging && !turnback.holdsPlans(withEdits(waitingEdits()))) timer = setTimeout(commit, REST_IN_A_DRAG);
    else commit();
  }

  // Where a slider stands, which during a drag is ahead of the scenario.
  const position = (path) => waiting.get(path) ?? read(current, path);

  function move(path, value) {
    waiting.set(path, value);
    commitSoon();
    tellWatchers();
  }

  // Whether a slider has moved on since this scenario was passed to Dash.
  const overtaken = (scenario) => Boolean(heldBack) && same(scenario, published);

  // A control also reports in when it is laid out, with no value, and when `show` sets it. Neither is an edit.
  function edit() {
    const context = window.dash_clientside.callback_context;
    const triggers = context.triggered.map((trigger) => trigger.prop_id);
    for (const { id, value } of context.inputs_list[0]) {
      if (value != null && triggers.includes(`${JSON.stringify(id)}.value`)) waiting.set(id.setting, value);
    }
    commitSoon();
  }

  function show(scenario) {
    const { no_update, callback_context: context } = window.dash_clientside;
    // What was published before the move that is now held back must not undo that move.
    if (overtaken(scenario)) return context.states_list[0].map(() => no_update);
    // A control that is in use may already be ahead of the scenario.
    const inUse = justWritten;
    [current, published, justWritten] = [scenario, scenario, []];
    tellWatchers();
    return context.states_list[0].map(({ id, value }) => {
      const setting = read(scenario, id.setting);
      return same(setting, value) || (value != null && inUse.includes(id.setting)) ? no_update : setting;
    });
  }

  function release() {
    dragging = false;
    commit();
  }

  for (const event of ["turnback:shown", "pointerdown", "keydown"]) {
    document.addEventListener(event, () => heldBack && publish(), true);
  }
  document.addEventListener("pointerdown", () => ([dragging, gesture] = [true, gesture + 1]), true);
  document.addEventListener("keydown", ({ repeat }) => repeat || gesture++, true);
  for (const end of ["pointerup", "pointercancel"]) document.addEventListener(end, release);

  window.dash_clientside = { ...window.dash_clientside, settings: { edit, show } };
  window.turnback = {
    ...window.turnback,
    settings: { current: () => current, watch, read, edited, uncounted, replace, slidIn, same, position, move, overtaken, showEffectOf },
  };
})();
