// Edits to the list of intervals, each of which leaves them back to back.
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

  const shorter = (up, down) => (up === "none" ? down : down === "none" ? up : Math.min(up, down));
  const targetsOf = (interval) => interval.headways ?? Object.fromEntries(TARGETS.map((key) => [key, interval[key]]));
  const isLinked = (interval) => Object.values(targetsOf(interval)).every((target) => typeof target !== "object");

  // Linking again keeps the shorter headway, so that neither direction loses service.
  function unlink(scenario, at) {
    const before = scenario.interval[at];
    const entries = Object.entries(targetsOf(before));
    const differs = entries.some(([, target]) => target.up !== target.down);
    const targets = Object.fromEntries(
      entries.map(([key, target]) => {
        const { up = target, down = target } = target;
        return [key, isLinked(before) ? { up, down } : shorter(up, down)];
      }),
    );
    const interval = before.headways ? { ...before, headways: targets } : { ...before, ...targets };
    const next = { ...scenario, interval: scenario.interval.with(at, interval) };
    return differs ? turnback.settings.uncounted(next) : next;
  }

  window.turnback = { ...window.turnback, intervals: { boundaries, retimed, isLinked, add, split, remove, unlink } };
})();
