// Keeps the labels of times, stations and intervals right for a graph's present size and zoom.
// The rules are those by which dashboard/figures labels the whole day.
(() => {
  "use strict";

  const ordered = (axis) => [Math.min(...axis.range), Math.max(...axis.range)];

  function unitsPerPixel(axis) {
    const [low, high] = ordered(axis);
    return (high - low) / axis._length;
  }

  function clock(seconds, withSeconds) {
    const parts = [seconds / 3600, (seconds / 60) % 60, ...(withSeconds ? [seconds % 60] : [])];
    return parts.map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");
  }

  function timeTicks(axis, { steps, labelWidth }) {
    const [start, end] = ordered(axis);
    const step = steps.find((each) => each >= labelWidth * unitsPerPixel(axis)) ?? steps.at(-1);
    // A screenful to either side keeps the axis labelled during a pan.
    const spare = end - start;
    const ticks = [];
    let time = Math.max(0, Math.ceil((start - spare) / step) * step);
    for (; time <= end + spare && ticks.length < 300; time += step) ticks.push([time, clock(time, step < 60)]);
    return ticks;
  }

  function stationTicks(axis, { stations, intervals, height }) {
    const gap = height * unitsPerPixel(axis);
    // A label at the very top would run into the heading of the intervals.
    const [top] = ordered(axis);
    const crowdsHeading = (level) => intervals && top <= level && level < top + gap / 2;
    const kept = [];
    for (const { level, text } of stations.filter((station) => station.terminal)) {
      const clear = kept.length ? Math.max(level, kept.at(-1)[0] + gap) : level;
      kept.push([crowdsHeading(clear) ? top + gap / 2 : clear, text]);
    }
    for (const { level, text } of stations.filter((station) => !station.terminal)) {
      const clear = !crowdsHeading(level) && kept.every(([other]) => Math.abs(level - other) >= gap);
      if (clear) kept.push([level, text]);
    }
    return kept.sort(([one], [other]) => one - other);
  }

  function intervalTicks(axis, { intervals }) {
    const [from, to] = ordered(axis);
    return intervals.flatMap(({ start, end, text, width }) => {
      const [left, right] = [Math.max(start, from), Math.min(end, to)];
      return right - left >= width * unitsPerPixel(axis) ? [[(left + right) / 2, text]] : [];
    });
  }

  // Whether the ticks in view are already these, to within a pixel. Relabelling costs a redraw.
  function shows(axis, ticks) {
    const [low, high] = ordered(axis);
    const inView = ([value]) => low <= value && value <= high;
    const wanted = ticks.filter(inView);
    const shown = Array.from(axis.tickvals ?? [], (value, at) => [value, axis.ticktext[at]]).filter(inView);
    const same = ([value, text], at) =>
      text === wanted[at][1] && Math.abs(value - wanted[at][0]) < unitsPerPixel(axis);
    return shown.length === wanted.length && shown.every(same);
  }

  function relabel(graph) {
    const axes = graph._fullLayout;
    const { time, labels } = graph.layout?.meta ?? {};
    if (!axes || !time) return;
    const wanted = { xaxis: timeTicks(axes.xaxis, time) };
    if (labels) wanted.yaxis = stationTicks(axes.yaxis, labels);
    if (labels?.intervals) wanted.xaxis2 = intervalTicks(axes.xaxis, labels);
    const changes = {};
    for (const [name, ticks] of Object.entries(wanted)) {
      if (shows(axes[name], ticks)) continue;
      changes[`${name}.tickvals`] = ticks.map(([value]) => value);
      changes[`${name}.ticktext`] = ticks.map(([, text]) => text);
    }
    // The areas' names are the first annotations.
    labels?.areas?.forEach(({ name, inFull, width, start, end }, at) => {
      const text = width * unitsPerPixel(axes.yaxis) < end - start ? inFull : name;
      if (axes.annotations[at].text !== text) changes[`annotations[${at}].text`] = text;
    });
    // Unlike `relayout`, `update` sends no event that Dash would take for a zoom by the user.
    if (Object.keys(changes).length) Plotly.update(graph, {}, changes);
  }

  // Plotly must finish one drawing before it is asked for another.
  document.addEventListener("turnback:drawn", ({ target }) => requestAnimationFrame(() => relabel(target)));

  (window.turnback ??= {}).clock = clock;
})();
