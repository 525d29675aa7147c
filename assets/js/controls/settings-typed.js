// Fields that take a typed setting. Enter or leaving the field applies it; Escape takes it back.
(() => {
  const DAY = 86400;

  // Each of these gives the scenario with the value in it, or a sentence that says why that cannot be.
  function withinRange(scenario, path, value, { least, most, notation }) {
    const { write } = turnback.notation[notation];
    if (value !== "" && (value < least || value > most)) return `Keep it from ${write(least)} to ${write(most)}.`;
    return turnback.settings.edited(scenario, path, value);
  }

  function withinLimits(scenario, path, value) {
    const [least, most] = scenario.limits.headway;
    const { write } = turnback.notation.duration;
    // In format 2, a target may be longer than the longest headway, and then takes its place.
    const inRange = scenario.format === 2 ? value === "none" || value >= least : value >= least && value <= most;
    if (inRange) return turnback.settings.edited(scenario, path, value);
    return `${write(value)} is outside the headway limits, ${write(least)} to ${write(most)}. Widen them under Limits.`;
  }

  function leastFirst(scenario, path, value, field) {
    const [table, limit, end] = path.split("/");
    const [least, most] =
      table === "limits" ? scenario.limits[limit].with(end, value) : turnback.terminals.turnaround(scenario, path, value);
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
    if (/^interval\/\d+\/\w*headway/.test(path)) return withinLimits;
    return /^(limits|terminal\/\d+)\/\w+\/[01]$/.test(path) ? leastFirst : withinRange;
  }

  // Puts the text into the scenario, or says what is wrong with it.
  function enter(text, field) {
    const { settings, notation } = turnback;
    const { read, question, help } = notation[field.notation];
    const typed = text.normalize("NFKC").trim();
    const value = read(typed);
    if (value === undefined) return question?.(typed) ?? help;
    if (value === settings.read(settings.current(), field.path)) return null;
    const outcome = ruleFor(field.path)(settings.current(), field.path, value, field);
    if (typeof outcome === "string") return outcome;
    settings.replace(outcome);
    settings.showEffectOf(field.path);
    return null;
  }

  function useSetting({ path, notation }) {
    const { watch, read, current } = turnback.settings;
    const setting = React.useSyncExternalStore(watch, () => read(current(), path));
    return typeof setting === "number" ? turnback.notation[notation].write(setting) : setting;
  }

  // A Dash component. It follows the scenario by itself, so a hundred of them cost Dash nothing on an edit.
  function Field(field) {
    const setting = useSetting(field);
    const [draft, setDraft] = React.useState(null);
    const faultId = React.useId();
    React.useEffect(() => setDraft(null), [setting, field.path]);

    function apply() {
      const fault = draft && enter(draft.text, field);
      setDraft(fault ? { ...draft, fault } : null);
    }

    const input = React.createElement("input", {
      value: draft?.text ?? setting,
      placeholder: field.placeholder,
      title: turnback.notation[field.notation].help,
      autoComplete: "off",
      "aria-label": field.name,
      "aria-invalid": Boolean(draft?.fault),
      "aria-describedby": draft?.fault && faultId,
      onChange: ({ target }) => setDraft({ ...draft, text: target.value }),
      onFocus: ({ target }) => target.select(),
      onBlur: apply,
      onKeyDown({ key, nativeEvent }) {
        if (key === "Enter" && !nativeEvent.isComposing) apply();
        if (key === "Escape") setDraft(null);
      },
    });
    const fault = draft?.fault && React.createElement("p", { id: faultId, role: "alert" }, draft.fault);
    return React.createElement("div", { className: "typed" }, input, fault);
  }

  window.turnback = { ...window.turnback, Field };
})();
