// Edits to the list of intervals, each of which leaves them back to back, and the scales of their sliders.
(() => {
  const HOUR = 3600;
  const TARGETS = ["area2_headway", "area1_headway"];
  const ROUND_TIMES = [1800, 300, 60, 1];
  const seconds = (time) => turnback.notation.clock.read(time);
  const clock = (time) => turnback.notation.clock.write(time);
  const boundaries = ({ interval }) => [interval[0].start, ...interval.map(({ end }) => end)].map(seconds);

  function laidOut(scenario, intervals, times) {
    const interval = intervals.map((each, at) => ({ ...each, start: clock(times[at]), end: clock(times[at + 1]) }));
    return turnback.settings.uncounted({ ...scenario, interval });
  }

  const retimed = (scenario, boundary, time) =>
    laidOut(scenario, scenario.interval, boundaries(scenario).with(boundary, time));

  function add(scenario) {
    const times = boundaries(scenario);
    return laidOut(scenario, [...scenario.interval, scenario.interval.at(-1)], [...times, times.at(-1) + HOUR]);
  }

  function split(scenario, at) {
    const times = boundaries(scenario);
    const [start, end] = times.slice(at);
    const middles = ROUND_TIMES.map((step) => Math.round((start + end) / 2 / step) * step);
    const middle = middles.find((time) => start < time && time < end);
    if (middle === undefined) return scenario;
    const halves = scenario.interval.toSpliced(at, 0, scenario.interval[at]);
    return laidOut(scenario, halves, times.toSpliced(at + 1, 0, middle));
  }

  // The interval before takes over its hours, or for the first, the one after.
  function remove(scenario, at) {
    if (scenario.interval.length === 1) return scenario;
    return laidOut(scenario, scenario.interval.toSpliced(at, 1), boundaries(scenario).toSpliced(at || 1, 1));
  }

  // Linking again keeps the shorter headway, so that neither direction loses service.
  function unlink(scenario, at) {
    const interval = { ...scenario.interval[at] };
    const linked = TARGETS.every((key) => typeof interval[key] === "number");
    const differs = TARGETS.some((key) => interval[key].up !== interval[key].down);
    for (const key of TARGETS) {
      const { up = interval[key], down = interval[key] } = interval[key];
      interval[key] = linked ? { up, down } : Math.min(up, down);
    }
    const next = { ...scenario, interval: scenario.interval.with(at, interval) };
    return differs ? turnback.settings.uncounted(next) : next;
  }

  const ACTIONS = { add, split, remove, unlink };
  let pressed = null;

  document.addEventListener("click", ({ target }) => {
    const button = target.closest("[data-interval-action]");
    const scenario = turnback.settings.current();
    if (!button || !(button.dataset.at in scenario.interval)) return;
    pressed = { action: button.dataset.intervalAction, at: Number(button.dataset.at) };
    turnback.settings.replace(ACTIONS[pressed.action](scenario, pressed.at));
  });

  // The buttons are laid out anew with the intervals, which would leave the keyboard nowhere.
  function refocus() {
    const buttons = [...document.querySelectorAll(`[data-interval-action="${pressed.action}"]`)];
    const added = pressed.action === "add" && document.querySelector(".interval:last-child input");
    (added || buttons[pressed.at] || buttons.at(-1)).focus();
    pressed = null;
  }

  // A file may hold a target outside the limits, which its slider must still show. No slider changes a scale.
  function dress(scenario, path, slider) {
    const interval = path.startsWith("interval/") && scenario.interval[path.split("/")[1]];
    if (!interval) return slider;
    const name = slider.name.replace(/(, [\d:]+–[\d:]+)?$/, `, ${interval.start}–${interval.end}`);
    if (slider.min !== undefined && turnback.settings.slidIn(scenario) !== undefined) return { ...slider, name };
    const reach = [...scenario.limits.headway, turnback.settings.read(scenario, path)];
    return { name, min: Math.min(...reach), max: Math.max(...reach) };
  }

  function show(scenario, _shape, names, mins, maxes) {
    const { no_update, callback_context: context } = window.dash_clientside;
    if (pressed && context.triggered.some(({ prop_id }) => prop_id === "headways-shape.data")) setTimeout(refocus);
    const shown = names.map((name, at) => ({ name, min: mins[at] ?? undefined, max: maxes[at] }));
    const wanted = shown.map((slider, at) => dress(scenario, context.states_list[0][at].id.setting, slider));
    return ["name", "min", "max"].map((key) =>
      wanted.map((slider, at) => (slider[key] === shown[at][key] ? no_update : slider[key])),
    );
  }

  window.dash_clientside = { ...window.dash_clientside, intervals: { show } };
  window.turnback = { ...window.turnback, intervals: { boundaries, retimed } };
})();
