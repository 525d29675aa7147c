// A terminal's own limits. In a path such as terminal/3/berths, the number is the station's place on the line.
(() => {
  function find(scenario, path) {
    const [, station, key, end] = path.split("/");
    const name = [scenario.line, ...(scenario.branch ?? [])].flatMap((path) => path.stations)[station]?.name;
    return { rules: scenario.terminal?.find((each) => each.name === name) ?? { name }, key, end };
  }

  function read(scenario, path) {
    const { rules, key, end } = find(scenario, path);
    return (end ? rules[key]?.[end] : rules[key]) ?? "";
  }

  // An end of the turnaround limits that is left empty takes the whole line's.
  function turnaround(scenario, path, value) {
    const { rules, end } = find(scenario, path);
    const usual = scenario.limits.turnaround;
    return (rules.turnaround ?? usual).with(end, value === "" ? usual[end] : value);
  }

  function edited(scenario, path, value) {
    const { rules, key, end } = find(scenario, path);
    const next = { ...rules, [key]: end ? turnaround(scenario, path, value) : value };
    if (value === "" && (!end || turnback.settings.same(next[key], scenario.limits.turnaround))) delete next[key];
    const { terminal = [], ...others } = scenario;
    const all = terminal.includes(rules) ? terminal.with(terminal.indexOf(rules), next) : [...terminal, next];
    const limited = all.filter((each) => Object.keys(each).length > 1);
    return limited.length ? { ...scenario, terminal: limited } : others;
  }

  window.turnback = { ...window.turnback, terminals: { read, edited, turnaround } };
})();
