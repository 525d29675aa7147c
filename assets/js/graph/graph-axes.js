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
    for (const { level, text, end } of stations.filter((station) => station.terminal)) {
      if (end && kept.at(-1)?.[0] >= level && !kept.at(-1)[2]) kept.pop();
      if (kept.at(-1)?.[0] >= level) continue;
      const clear = kept.length ? Math.max(level, kept.at(-1)[0] + gap) : level;
      kept.push([crowdsHeading(clear) ? top + gap / 2 : clear, text, end]);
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

  function ticksFor({ time, labels }, { xaxis, yaxis }) {
    const ticks = { xaxis: timeTicks(xaxis, time) };
    if (labels) ticks.yaxis = stationTicks(yaxis, labels);
    if (labels?.intervals) ticks.xaxis2 = intervalTicks(xaxis, labels);
    return Object.entries(ticks);
  }

  const asSettings = (ticks) => ({ tickvals: ticks.map(([value]) => value), ticktext: ticks.map(([, text]) => text) });

  // These are the first annotations. Each area has the longest of its names that fits.
  function areaNames({ labels }, { yaxis }) {
    const fitting = ({ start, end, names }) => names.find(([, width]) => width < (end - start) / unitsPerPixel(yaxis));
    return (labels?.areas ?? []).map((area) => fitting(area)?.[0] ?? " ");
  }

  // Labels a layout for the size and zoom at which it is about to be drawn, which spares a second drawing.
  function labelAhead(graph, layout) {
    const { meta, margin } = layout;
    if (!meta?.time) return;
    const before = graph._fullLayout?.uirevision === layout.uirevision ? graph._fullLayout : {};
    const expected = (name, _length) => {
      const { range, autorangeoptions: whole } = layout[name];
      const kept = before[name]?.autorange === false && before[name].range;
      return { range: kept || range || [whole.minallowed, whole.maxallowed], _length };
    };
    const axes = {
      xaxis: expected("xaxis", graph.clientWidth - margin.l - margin.r),
      yaxis: meta.labels && expected("yaxis", graph.clientHeight - margin.t - margin.b),
    };
    for (const [name, ticks] of ticksFor(meta, axes)) Object.assign(layout[name], asSettings(ticks));
    areaNames(meta, axes).forEach((text, at) => (layout.annotations[at].text = text));
  }

  function relabel(graph) {
    const [axes, meta] = [graph._fullLayout, graph.layout?.meta];
    if (!axes || !meta?.time) return;
    const changes = {};
    for (const [name, ticks] of ticksFor(meta, axes)) {
      if (shows(axes[name], ticks)) continue;
      for (const [key, values] of Object.entries(asSettings(ticks))) changes[`${name}.${key}`] = values;
    }
    areaNames(meta, axes).forEach((text, at) => {
      if (axes.annotations[at].text !== text) changes[`annotations[${at}].text`] = text;
    });
    // Unlike `relayout`, `update` sends no event that would be taken for a zoom by the user.
    if (Object.keys(changes).length) Plotly.update(graph, {}, changes);
  }

  // Plotly must finish one drawing before it is asked for another.
  document.addEventListener("turnback:drawn", ({ target }) => requestAnimationFrame(() => relabel(target)));

  Object.assign((window.turnback ??= {}), { clock, labelAhead });
})();
