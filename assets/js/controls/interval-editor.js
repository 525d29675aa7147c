// One interval: its hours, its buttons, and a slider for each target.

/**
 * `key` leads from an interval to the area's target, and `headings` name the two directions in it.
 * @typedef {{ number: number, name: string, key: string, title: string, headings: Record<string, string> }} Area
 */

(() => {
  "use strict";

  const STEP = 10;
  // A real line's limits can be so wide that a slider between them would be of no use. It keeps to this,
  // but leaves room above a long target.
  const USUAL_SCALE = [60, 1200];
  const ROOM_ABOVE = 600;
  const LONGEST_NAME_BESIDE = 6;

  /** @param {any[]} parts */
  const element = (...parts) => React.createElement(...parts);

  /**
   * A file may hold a target outside the limits, which its slider must still show.
   * @param {any} scenario
   * @param {number | string} target
   */
  function scaleFor(scenario, target) {
    const [least, most] = scenario.limits.headway;
    const [low, high] = scenario.format === 2 ? USUAL_SCALE : [least, most];
    const own = typeof target === "number" ? [target] : [];
    const reach = [Math.max(least, low), Math.min(most, Math.max(high, ...own.map((each) => each + ROOM_ABOVE))), ...own];
    return { min: Math.min(...reach), max: Math.max(...reach) };
  }

  /** @param {{ scenario: any, at: number, area: Area, way?: string, label: string, look: string }} props */
  function TargetRow({ scenario, at, area, way, label, look }) {
    const path = ["interval", at, area.key, ...(way ? [way] : [])].join("/");
    const name = `${area.name}${way ? ` ${area.headings[way]}` : ""} headway`;
    const target = turnback.settings.read(scenario, path);
    const scale = React.useRef(null);
    // No slider changes its own scale.
    if (scale.current?.path !== path || turnback.settings.slidIn(scenario) === undefined) {
      scale.current = { path, ...scaleFor(scenario, target) };
    }
    const { start, end } = scenario.interval[at];
    const slider = { thumbLabel: `${name}, ${start}–${end}`, label: { function: "duration" }, step: STEP, size: "sm", thumbSize: 14 };
    const notation = scenario.format === 2 ? "target" : "duration";
    return element(
      "div",
      { className: `slider-row area-${area.number} ${look}${target === "none" ? " no-service" : ""}` },
      element("span", { title: way && scenario.format === 2 ? area.headings[way] : area.title }, label),
      element(turnback.Slider, { key: path, ...slider, ...scale.current }),
      element(turnback.Field, { path, name: `${name} of interval ${at + 1}`, notation }),
    );
  }

  /**
   * Targets that are written for each direction keep their two sliders, even while they agree.
   * @param {any} scenario
   * @param {number} at
   * @param {Area} area
   */
  function rowsOf(scenario, at, area) {
    const interval = scenario.interval[at];
    const target = interval.headways ? interval.headways[area.name] : interval[area.key];
    /** @type {(label: string, look: string, way?: string) => unknown} */
    const row = (label, look, way) => element(TargetRow, { key: `${area.key}/${way}`, scenario, at, area, way, label, look });
    if (target === undefined) return [];
    if (typeof target !== "object") return [row(area.name, area.name.length > LONGEST_NAME_BESIDE ? "stacked" : "")];
    const ways = Object.entries(area.headings);
    if (!interval.headways) return ways.map(([way, heading]) => row(`${area.name} ${heading}`, "stacked", way));
    const title = element("p", { key: area.key, className: "area-name", title: area.title }, area.name);
    return [title, ...ways.map(([way, heading]) => row(heading, "headed", way))];
  }

  /** @param {{ scenario: any, at: number }} props */
  function RunningAndPatterns({ scenario, at }) {
    /** @type {string[]} */
    const names = scenario.pattern.map((/** @type {{ name: string }} */ { name }) => name);
    /** @type {string[]} */
    const allowed = scenario.interval[at].patterns ?? names;

    /** @param {string} toggled */
    function toggle(toggled) {
      const { settings } = turnback;
      const next = names.filter((name) => allowed.includes(name) !== (name === toggled));
      settings.replace(settings.edited(settings.current(), `interval/${at}/patterns`, next.length < names.length ? next : ""));
      turnback.timetables.showPlanned();
    }

    const boxes = names.map((name) => {
      const checked = allowed.includes(name);
      const box = { type: "checkbox", checked, disabled: checked && allowed.length === 1, onChange: () => toggle(name) };
      return element("label", { key: name }, element("input", box), name);
    });
    const running = { path: `interval/${at}/running`, notation: "factor", least: 0.1, most: 10, placeholder: "1.00" };
    return element(
      "div",
      { className: "interval-more" },
      element("span", { title: "A factor on the running and dwell times of services that start in it" }, "Running time factor"),
      element(turnback.Field, { ...running, name: `Running time factor of interval ${at + 1}` }),
      element("fieldset", null, element("legend", null, "Patterns allowed"), boxes),
    );
  }

  /** @param {{ scenario: any, areas: Area[], at: number, act: (action: string, at: number) => void }} props */
  function IntervalEditor({ scenario, areas, at, act }) {
    const [showsMore, setShowsMore] = React.useState(false);
    const [interval, name] = [scenario.interval[at], `interval ${at + 1}`];
    const linked = turnback.intervals.isLinked(interval);
    /** @type {(icon: string, label: string, title: string, props?: object) => unknown} */
    const button = (icon, label, title, props) =>
      element("button", { className: `tool icon ${icon}`, "aria-label": label, title, onClick: () => act(icon, at), ...props });
    const time = (/** @type {string} */ side) =>
      element(turnback.Field, { path: `interval/${at}/${side.toLowerCase()}`, name: `${side} of ${name}`, notation: "clock" });
    const link = linked ? "Set each direction separately" : "Link the directions, at the shorter headway";
    const heir = `Remove; the interval ${at ? "before" : "after"} takes its hours`;
    const more = {
      "aria-expanded": showsMore,
      "data-set": Boolean(interval.running || interval.patterns),
      onClick: () => setShowsMore(!showsMore),
    };
    const head = element(
      "div",
      { className: "interval-head" },
      time("Start"),
      "–",
      time("End"),
      interval.headways && button("more", `Running times and patterns of ${name}`, "Running times and patterns", more),
      button("unlink", `Unlink directions in ${name}`, link, { "aria-pressed": !linked }),
      button("split", `Split ${name}`, "Split in two"),
      button("remove", `Remove ${name}`, heir, { disabled: scenario.interval.length === 1 }),
    );
    return element(
      "div",
      { className: "interval" },
      head,
      showsMore && interval.headways && element(RunningAndPatterns, { scenario, at }),
      areas.flatMap((area) => rowsOf(scenario, at, area)),
    );
  }

  Object.assign((window.turnback ??= {}), { IntervalEditor });
})();
