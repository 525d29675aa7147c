// The day's target headways: every interval's sliders, or a picture of the day and those of the one chosen in it.
(() => {
  "use strict";

  /**
   * A Dash component. See dashboard/components/controls/headways.py.
   * @param {{ format: number, areas: Area[], mostListed: number }} props
   */
  function Intervals({ format, areas, mostListed }) {
    const { createElement: element, useEffect, useRef, useState, useSyncExternalStore } = React;
    const scenario = useSyncExternalStore(turnback.settings.watch, turnback.settings.current);
    const [chosen, setChosen] = useState(null);
    const holder = useRef(null);
    // Where the keyboard goes once the button that was pressed has gone, or has added an interval.
    const toFocus = useRef(null);
    useEffect(() => {
      if (toFocus.current) [...holder.current.querySelectorAll(toFocus.current)].at(-1)?.focus();
      toFocus.current = null;
    });
    useEffect(() => {
      if (chosen !== null) holder.current?.querySelector(".target-map")?.scrollIntoView({ block: "start" });
    }, [chosen === null]);
    // The areas of a new scenario come a moment after it.
    if (!scenario || (scenario.format ?? 1) !== format) return null;

    const count = scenario.interval.length;
    const isMapped = count > mostListed;
    const open = chosen === null ? null : Math.min(chosen, count - 1);

    /**
     * @param {"add" | "split" | "remove" | "unlink"} action
     * @param {number} at
     */
    function act(action, at) {
      const next = turnback.intervals[action](turnback.settings.current(), at);
      const opensDirections = action === "unlink" && turnback.intervals.isLinked(scenario.interval[at]);
      if (action === "add") toFocus.current = ".interval-head .typed:first-child input";
      if (action === "remove" && at === count - 1) toFocus.current = ".interval-head .remove";
      if (next.interval.length > mostListed) setChosen({ add: count, split: at, remove: Math.max(at - 1, 0), unlink: at }[action]);
      turnback.settings.replace(next);
      if (!opensDirections) turnback.timetables.showPlanned();
    }

    const editor = (/** @type {number} */ at) =>
      element(turnback.IntervalEditor, { key: isMapped ? "chosen" : at, scenario, areas, at, act });
    const add = { className: "tool add", title: "Add an hour to the end of the day", onClick: () => act("add", 0) };
    /** @type {number[]} */
    const edited = isMapped ? (open === null ? [] : [open]) : [...scenario.interval.keys()];
    return element(
      "div",
      { ref: holder },
      element("button", add, "Add interval"),
      isMapped && element(turnback.TargetMap, { scenario, areas, chosen: open, choose: setChosen }),
      edited.map(editor),
    );
  }

  Object.assign((window.turnback ??= {}), { Intervals });
})();
