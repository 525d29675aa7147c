// Fields that take a typed setting. Enter or leaving the field applies it; Escape takes it back.
(() => {
  const FIELD = ".typed input";
  const DAY = 86400;
  const notationOf = (field) => turnback.notation[JSON.parse(field.id).notation];
  const set = (field, props) => window.dash_clientside.set_props(JSON.parse(field.id), props);
  const pathOf = (field) => JSON.parse(field.id).typed;
  let typingIn = null;

  function written(scenario, path, notation) {
    const setting = turnback.settings.read(scenario, path);
    return typeof setting === "number" ? notation.write(setting) : setting;
  }

  // Each of these gives the scenario with the value in it, or a sentence that says why that cannot be.
  function withinRange(scenario, path, value, field) {
    const [least, most] = [field.dataset.least, field.dataset.most].map(Number);
    const { write } = notationOf(field);
    if (value !== "" && (value < least || value > most)) return `Keep it from ${write(least)} to ${write(most)}.`;
    return turnback.settings.edited(scenario, path, value);
  }

  function withinLimits(scenario, path, value) {
    const [least, most] = scenario.limits.headway;
    const { write } = turnback.notation.duration;
    if (value >= least && value <= most) return turnback.settings.edited(scenario, path, value);
    return `${write(value)} is outside the headway limits, ${write(least)} to ${write(most)}. Widen them under Limits.`;
  }

  function leastFirst(scenario, path, value, field) {
    const [, limit, end] = path.split("/");
    const [least, most] = scenario.limits[limit].with(end, value);
    const { write } = turnback.notation.duration;
    if (least > most) return `The least, ${write(least)}, would be above the longest, ${write(most)}.`;
    return withinRange(scenario, path, value, field);
  }

  function inOrder(scenario, path, time) {
    const [, at, side] = path.split("/");
    const times = turnback.intervals.boundaries(scenario);
    const boundary = Number(at) + (side === "end" ? 1 : 0);
    const [after = -1, before = Infinity] = [times[boundary - 1], times[boundary + 1]];
    // 01:00 after 23:00 is the next morning, unless that would make the day longer than a day.
    const meant = time <= after && time <= times[0] ? time + DAY : time;
    if (meant > after && meant < before) return turnback.intervals.retimed(scenario, boundary, meant);
    const { write } = turnback.notation.clock;
    const bounds = [after >= 0 && `after ${write(after)}`, before < Infinity && `before ${write(before)}`];
    return `Choose a time ${bounds.filter(Boolean).join(" and ")}.`;
  }

  function ruleFor(path) {
    if (/^interval\/\d+\/(start|end)$/.test(path)) return inOrder;
    if (path.startsWith("interval/")) return withinLimits;
    return /^limits\/\w+\/[01]$/.test(path) ? leastFirst : withinRange;
  }

  function apply(field) {
    const [scenario, path, notation] = [turnback.settings.current(), pathOf(field), notationOf(field)];
    const value = notation.read(field.value.normalize("NFKC").trim());
    if (value === undefined) return set(field, { error: notation.help });
    if (field.value === written(scenario, path, notation)) return takeBack(field);
    if (value === turnback.settings.read(scenario, path)) return takeBack(field);
    const outcome = ruleFor(path)(scenario, path, value, field);
    if (typeof outcome === "string") return set(field, { error: outcome });
    turnback.settings.replace(outcome);
    takeBack(field);
  }

  function takeBack(field) {
    typingIn = null;
    set(field, { value: written(turnback.settings.current(), pathOf(field), notationOf(field)), error: null });
  }

  function show(scenario, _values, errors) {
    const { no_update, callback_context: context } = window.dash_clientside;
    const texts = context.states_list[0].map(({ id, value }) => {
      const inUse = typingIn === document.activeElement && pathOf(typingIn) === id.typed;
      const text = written(scenario, id.typed, turnback.notation[id.notation]);
      return inUse || text === value ? no_update : text;
    });
    return [texts, texts.map((text, at) => (text !== no_update && errors[at] ? null : no_update))];
  }

  const listen = (type, act) =>
    document.addEventListener(type, (event) => event.target.matches?.(FIELD) && act(event.target, event));

  listen("input", (field) => (typingIn = field));
  listen("focusout", (field) => field === typingIn && field.isConnected && apply(field));
  listen("focusin", (field) => field.select());
  listen("mouseover", (field) => (field.title = notationOf(field).help));
  listen("keydown", (field, { key, isComposing }) => {
    if (key === "Enter" && !isComposing) apply(field);
    if (key === "Escape") takeBack(field);
  });

  window.dash_clientside = { ...window.dash_clientside, typed: { show } };
})();
