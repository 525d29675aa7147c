// A train graph's chains as lines of [time, level] points, read from `layout.meta.chains`.
// Other figures list their pieces ready made, in `layout.meta.marks`.
(() => {
  "use strict";

  const clock = (seconds) => turnback.clock(seconds, seconds % 60 !== 0);
  const duration = (seconds) => `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;

  // Each piece has `points`, the `service` that a click on it selects, and `describe(corner)` for its hover.
  // A line is lifted before each corner in `breaks`, where it goes on in another band.
  function servicePiece([service, chain, timing, leaves, train], meta) {
    const { stations } = meta;
    const { kind, dash, levels, stations: stops, passed, breaks, times } = timedCourse(meta, timing);
    const points = times.map((time, at) => [leaves + time, levels[at]]);
    const describe = (corner) => {
      const [first, last] = [stops.indexOf(stops[corner]), stops.lastIndexOf(stops[corner])];
      const [arrival, departure] = [clock(points[first][0]), clock(points[last][0])];
      const calls = [];
      if (first > 0) calls.push(`arrives ${arrival}`);
      if (last < stops.length - 1) calls.push(`leaves ${departure}`);
      const there = passed.includes(stops[corner]) ? `passes at about ${arrival}` : calls.join(", ");
      return [`${service} · chain ${chain}`, `${kind}, to ${ends[1]}`, `${stations[stops[corner]]}: ${there}`];
    };
    const ends = [stations[stops[0]], stations[stops.at(-1)]];
    return { kind: kind === "Short" ? "short" : "full", dash, breaks, service, train, chain, points, ends, describe };
  }

  // A course, with the `times` of its corners after the first. See `course_outlines` in train_paths.py.
  function timedCourse({ courses, timings }, timing) {
    const [course, steps] = timings[timing];
    let time = 0;
    return { ...courses[course], times: [0, ...steps.split(" ").map((step) => (time += Number(step)))] };
  }

  function linkPiece([chain, arrival, departure, level, lane], services) {
    const before = services.find(({ points }) => points.at(-1)[0] === arrival);
    const after = services.find(({ points }) => points[0][0] === departure);
    const points = [[arrival, level], [arrival, lane], [departure, lane], [departure, level]];
    const describe = () => [
      `${before.service} to ${after.service} · chain ${chain}`,
      `Turnaround of ${duration(departure - arrival)}`,
      `${before.ends[1]}: arrives ${clock(arrival)}, leaves ${clock(departure)}`,
    ];
    return { kind: "link", service: before.service, chain, points, describe };
  }

  function movePiece([chain, time, level, mark, pullOut], services) {
    const { service, ends } = services.at(pullOut ? 0 : -1);
    const describe = () => [
      `${service} · chain ${chain}`,
      pullOut ? "Pull-out from the depot" : "Pull-in to the depot",
      `${ends[pullOut ? 0 : 1]}: ${clock(time)}`,
    ];
    const points = [[time, level], [time, mark]];
    return { kind: pullOut ? "pull-out" : "pull-in", service, chain, points, describe };
  }

  function markPiece([kind, points, lines, chain, service]) {
    return { kind, service, chain, points, describe: () => lines };
  }

  class Outline {
    constructor(meta) {
      this.meta = meta;
      this.pieces = meta.pieces ? JSON.parse(meta.pieces).map(markPiece) : this.chainPieces(meta);
    }

    chainPieces(meta) {
      const lists = JSON.parse(meta.lists);
      const services = lists.services.map((service) => servicePiece(service, meta));
      services.sort((one, other) => one.points[0][0] - other.points[0][0]);
      this.lines = services;
      this.services = new Map(Object.keys(meta.colours).map((chain) => [Number(chain), []]));
      for (const piece of services) this.services.get(piece.chain).push(piece);
      return [
        ...services,
        ...lists.links.map((link) => linkPiece(link, this.services.get(link[0]))),
        ...lists.moves.map((move) => movePiece(move, this.services.get(move[0]))),
      ];
    }

    chainOf(service) {
      return this.pieces.find((piece) => piece.service === service)?.chain;
    }

    summary(chain) {
      const services = this.services.get(chain);
      const [start, end] = [services[0].points[0][0], services.at(-1).points.at(-1)[0]];
      const hours = `${turnback.clock(start)}–${turnback.clock(end)}`;
      return `Chain ${chain} · ${services.length} service${services.length > 1 ? "s" : ""} · ${hours} · train ${services[0].train}`;
    }

    // The piece within `reach` pixels of `target` and nearest to it, with its nearest corner, or null.
    nearest(target, toPixels, reach, among = this.pieces) {
      let best = null;
      for (const piece of among) {
        if (piece.kind === "span") continue;
        const [left, right] = [toPixels(piece.points[0])[0], toPixels(piece.points.at(-1))[0]];
        if (target[0] < left - reach || target[0] > right + reach) continue;
        const pixels = piece.points.map(toPixels);
        for (let at = 1; at < pixels.length; at++) {
          if (piece.breaks?.includes(at)) continue;
          const [distance, along] = fromSegment(target, pixels[at - 1], pixels[at]);
          const corner = along < 0.5 ? at - 1 : at;
          if (distance < (best?.distance ?? reach)) best = { piece, distance, corner };
        }
      }
      return best;
    }
  }

  // How far a point is from a segment, and how far along the segment (0 to 1) it comes closest.
  function fromSegment([x, y], [x0, y0], [x1, y1]) {
    const [dx, dy] = [x1 - x0, y1 - y0];
    const along = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1)));
    return [Math.hypot(x - x0 - along * dx, y - y0 - along * dy), along];
  }

  Object.assign((window.turnback ??= {}), { Outline, timedCourse });
})();
