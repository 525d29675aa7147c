// A day's targets as one small picture: areas against time, shaded by trains an hour. A column is an interval.
(() => {
  "use strict";

  const HOUR = 3600;
  // So that the thinnest service still shows against none.
  const LIGHTEST = 0.12;
  // In pixels, so that a brief interval can still be pointed at.
  const NARROWEST = 5;
  /** @type {Record<string, number>} */
  const STEPS = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity, Enter: 0, " ": 0 };

  /**
   * The trains an hour that an interval asks for in an area, up and down.
   * @param {any} scenario
   * @param {number} at
   * @param {Area} area
   */
  const ratesOf = (scenario, at, area) =>
    Object.keys(area.headings).map((way) => HOUR / turnback.settings.read(scenario, `interval/${at}/${area.key}/${way}`))
      .map((rate) => (Number.isFinite(rate) ? rate : 0));

  /**
   * @param {Area} area
   * @param {number[]} rates
   */
  const inWords = (area, rates) =>
    Object.values(area.headings).map((heading, way) => `${rates[way] ? `${Number(rates[way].toFixed(1))} an hour` : "none"} ${heading}`);

  /** @param {{ scenario: any, areas: Area[], chosen: number | null, choose: (at: number) => void }} props */
  function TargetMap({ scenario, areas, chosen, choose }) {
    const element = React.createElement;
    /** @type {{ start: string, end: string }[]} */
    const intervals = scenario.interval;
    const times = turnback.intervals.boundaries(scenario);
    const rates = intervals.map((_, at) => areas.map((area) => ratesOf(scenario, at, area)));
    const most = rates.flat(2).reduce((one, other) => Math.max(one, other), 0);
    const shade = (/** @type {number} */ rate) =>
      `color-mix(in srgb, var(--accent) ${rate && 100 * (LIGHTEST + ((1 - LIGHTEST) * rate) / most)}%, transparent)`;

    /** @param {KeyboardEvent & { currentTarget: HTMLElement }} event */
    function onKeyDown(event) {
      if (!(event.key in STEPS)) return;
      event.preventDefault();
      event.stopPropagation();
      const at = Math.max(0, Math.min(intervals.length - 1, (chosen ?? 0) + STEPS[event.key]));
      choose(at);
      /** @type {HTMLElement} */ (event.currentTarget.children[at]).focus();
    }

    const columns = intervals.map(({ start, end }, at) => {
      const cells = areas.map((area, row) => {
        const [up, down] = rates[at][row].map(shade);
        const title = [`${area.name}, ${start}–${end}`, ...inWords(area, rates[at][row])].join("\n");
        return element("div", { key: area.key, title, style: { background: `linear-gradient(${up} 50%, ${down} 50%)` } });
      });
      const option = {
        key: at,
        role: "option",
        "aria-label": `${start}–${end}`,
        "aria-selected": at === chosen,
        tabIndex: at === (chosen ?? 0) ? 0 : -1,
        style: { flexGrow: times[at + 1] - times[at], minWidth: `min(${NARROWEST}px, ${100 / intervals.length}%)` },
        onClick: () => choose(at),
      };
      return element("div", option, cells);
    });
    const list = { role: "listbox", "aria-label": "Interval to edit", "aria-orientation": "horizontal", onKeyDown };
    const hours = [intervals[0].start, intervals.at(-1)?.end].map((time, key) => element("span", { key }, time));
    const key = `Full colour is ${Math.round(most)} trains an hour.${chosen === null ? " Click an interval to change it." : ""}`;
    // The train graph gives an area its number where there is no room for its name.
    const labels = areas.map(({ key, number, name, title }) =>
      element("div", { key, title }, name === `Area ${number}` ? name : `${number} ${name}`),
    );
    return element(
      "div",
      { className: "target-map" },
      element("div", { className: "target-areas" }, labels),
      element("div", list, columns),
      element("div", { className: "target-hours hint" }, hours),
      element("p", { className: "hint" }, key),
    );
  }

  Object.assign((window.turnback ??= {}), { TargetMap });
})();
