// A schematic of the line, with every train where it is at one moment. See dashboard/figures/schematic.py.
(() => {
  "use strict";

  const SIDE = 44;
  const WIDEST_DEPOT = 210;
  // From this height there is room to name every station, and to draw larger trains.
  const TALL = 240;
  // With more terminals than have this much room, the boxes give only a name and a number.
  const NARROW_DEPOT = 130;
  const SHAPES = {
    full: "M-6,-4H2L7,0L2,4H-6Z",
    short: "M-5,-3.3H2L6,0L2,3.3H-5Z",
    empty: "M-5,-2H3L6,0L3,2H-5Z",
    turning: "M0,-5L5,0L0,5L-5,0Z",
    depot: "M-2.5,-2.5h5v5h-5Z",
  };

  function add(parent, tag, attributes, text = "") {
    const made = parent.appendChild(turnback.shape(tag, attributes));
    made.textContent = text;
    return made;
  }

  function shorten(label, width) {
    const letters = [...label.textContent];
    while (label.getComputedTextLength() > width && letters.pop()) label.textContent = `${letters.join("")}…`;
  }

  // The two stations between which a train is, this many seconds after it left, and its share of the way.
  function placeAfter({ times, stations }, seconds) {
    const next = times.findIndex((each) => each > seconds);
    if (next < 0) return [stations.at(-2), stations.at(-1), 1];
    return [stations[next - 1], stations[next], (seconds - times[next - 1]) / (times[next] - times[next - 1])];
  }

  class Schematic {
    constructor(box, day) {
      const { clientWidth: width, clientHeight: height } = box;
      const tall = height >= TALL;
      Object.assign(this, { day, width, scale: tall ? 1.3 : 1, depotHeight: tall ? 52 : 42 });
      this.depotTop = height - this.depotHeight - 6;
      const branches = day.bands.length - 1;
      const headroom = tall ? 104 : 0;
      // Each branch has a pair of tracks of its own, below the main path's.
      this.pitch = branches ? Math.min(tall ? 52 : 40, (this.depotTop - headroom - 16) / (branches + 1)) : 0;
      const floor = this.depotTop - branches * this.pitch;
      const middle = tall ? Math.min(floor - (branches ? 26 : 46), (floor + 150) / 2) : floor / 2 + (branches && 5);
      const gap = branches ? this.pitch / 4 : tall ? 22 : Math.min(17, this.depotTop / 5);
      this.tracks = { up: middle - gap, turning: middle, down: middle + gap };
      this.svg = turnback.shape("svg", { width, height, role: "img", "aria-label": "Trains on the line" });
      box.replaceChildren(this.svg);
      this.drawLine(tall);
      const terminals = day.terminals.toSorted((one, other) => this.stationX(one.place) - this.stationX(other.place));
      this.depots = new Map(this.depotLefts(terminals).map((left, at) => this.drawDepot(terminals[at], left)));
      this.trains = day.trains.map((spells, at) => {
        const mark = add(this.svg, "path", {});
        return { number: at + 1, spells, mark, title: add(mark, "title", {}) };
      });
    }

    x = (level) => SIDE + level * (this.width - 2 * SIDE);
    stationX = (place) => this.x(this.day.stations[place].along);
    // A section lies in the band of its outer station, which has the higher number.
    drop = (...places) => this.pitch * this.day.stations[Math.max(...places)].band;

    get depotWidth() {
      return Math.min(WIDEST_DEPOT, (this.width - 16) / this.day.terminals.length - this.depotGap);
    }

    get depotGap() {
      return this.width / this.day.terminals.length < NARROW_DEPOT ? 3 : 8;
    }

    drawLine(named) {
      const { up, down } = this.tracks;
      for (const ends of this.day.tinted) {
        const [from, to] = ends.map(this.stationX);
        add(this.svg, "rect", { class: "zone", x: from, y: up + this.drop(...ends), width: to - from, height: down - up });
      }
      for (const band of this.day.bands) {
        const [from, to] = [band[0], band.at(-1)];
        const fork = `M${this.stationX(from)},${down + this.drop(from)}V${down + this.drop(to)}`;
        const rails = [up, down].map((y) => `M${this.stationX(from)},${y + this.drop(to)}H${this.stationX(to)}`);
        add(this.svg, "path", { class: "track", d: fork + rails.join("") });
      }
      let clearFrom = 0;
      this.day.stations.forEach(({ name, band }, place) => {
        const [x, drop] = [this.stationX(place), this.drop(place)];
        add(add(this.svg, "path", { class: "station", d: `M${x},${up + drop}V${down + drop}` }), "title", {}, name);
        if (!named || band || x < clearFrom) return;
        clearFrom = x + 13;
        shorten(add(this.svg, "text", { transform: `translate(${x + 3},${up - 26}) rotate(-80)` }, name), up - 30);
      });
      const { headings, bands } = this.day;
      const centred = { x: this.x(0.25), "text-anchor": "middle" };
      add(this.svg, "text", { ...centred, y: up - 10 }, `${headings.up} →`);
      // Branches take the room under the main path.
      const spot = bands.length > 1 ? { x: this.x(0.75), y: up - 10 } : { y: down + 17 };
      add(this.svg, "text", { ...centred, ...spot }, `← ${headings.down}`);
    }

    // Each terminal's box lies under it, or as near as the others and the edges allow.
    depotLefts(terminals) {
      const pitch = this.depotWidth + this.depotGap;
      let least = 12;
      return terminals.map(({ place }, at, all) => {
        const most = this.width - 4 - (all.length - at) * pitch;
        const left = Math.min(most, Math.max(least, this.stationX(place) - this.depotWidth / 2));
        least = left + pitch;
        return left;
      });
    }

    drawDepot({ place, hasDepot }, left) {
      const [x, top, width] = [this.stationX(place), this.depotTop, this.depotWidth];
      const entry = Math.max(left + 8, Math.min(left + width - 8, x));
      const foot = this.tracks.down + this.pitch * (this.day.bands.length - 1);
      add(this.svg, "path", { class: "track", d: `M${x},${this.tracks.up + this.drop(place)}V${foot}L${entry},${top}` });
      const box = add(this.svg, "svg", { x: left, y: top, width, height: this.depotHeight });
      add(box, "rect", { class: "depot", width, height: this.depotHeight, rx: 5 });
      const stock = add(box, "text", { class: "stock", x: width - 7, y: 14, "text-anchor": "end" });
      const [{ name }, narrow] = [this.day.stations[place], width < NARROW_DEPOT];
      shorten(add(box, "text", { class: "terminal", x: 7, y: 14 }, name), width - (narrow ? 28 : 80));
      add(box, "title", {}, `${name}: ${hasDepot ? "trains in the depot" : "no depot"}`);
      return [place, { left, stock, hasDepot, narrow }];
    }

    // Where the train goes that is `order`th of the `count` doing the same thing in the same place.
    transform({ spell, course }, time, order, count) {
      if (spell.activity === "running") {
        const [from, to, share] = placeAfter(course, time - spell.start);
        const x = this.stationX(from) + share * (this.stationX(to) - this.stationX(from));
        const facing = spell.direction === "up" ? this.scale : -this.scale;
        return `translate(${x},${this.tracks[spell.direction] + this.drop(from, to)}) scale(${facing},${this.scale})`;
      }
      if (spell.activity === "turning") {
        const beyond = (spell.direction === "up" ? 1 : -1) * (8 + order * Math.min(11 * this.scale, 36 / count));
        const y = this.tracks.turning + this.drop(spell.place);
        return `translate(${this.stationX(spell.place) + beyond},${y}) scale(${this.scale})`;
      }
      const [across, down] = [Math.max(7, this.depotWidth - 14), this.depotHeight - 22];
      const pitch = Math.min(7 * this.scale, 0.85 * Math.sqrt((across * down) / count));
      const columns = Math.max(1, Math.floor(across / pitch));
      const x = this.depots.get(spell.place).left + 7 + pitch * ((order % columns) + 0.5);
      const y = this.depotTop + 19 + pitch * (Math.floor(order / columns) + 0.5);
      return `translate(${x},${y}) scale(${pitch / 7})`;
    }

    dress(train, spell) {
      const station = this.day.stations[spell.place].name;
      const doing = {
        running: `${spell.service} from ${station}, chain ${spell.chain}`,
        turning: `turning round at ${station}, chain ${spell.chain}`,
        depot: `in the depot at ${station}`,
      };
      train.course = spell.activity === "running" && turnback.timedCourse(this.day, spell.timing);
      const look = train.course ? ({ Short: "short", Empty: "empty" }[train.course.kind] ?? "full") : spell.activity;
      train.spell = spell;
      train.title.textContent = `Train ${train.number}: ${doing[spell.activity]}`;
      train.mark.setAttribute("d", SHAPES[look]);
      train.mark.setAttribute("class", `train ${look}`);
      train.mark.style.color = this.day.colours[spell.chain] ?? "";
    }

    // Place every train, and return how many are running, turning and in a depot.
    draw(time, litChain) {
      const counts = { running: 0, turning: 0, depot: 0 };
      for (const train of this.trains) {
        const spell = train.spells.findLast(({ start }) => start <= time) ?? train.spells[0];
        if (spell !== train.spell) this.dress(train, spell);
        train.mark.classList.toggle("lit", train.spells.some(({ chain }) => chain === litChain));
        counts[spell.activity]++;
      }
      const groups = Map.groupBy(this.trains, ({ spell }) => `${spell.activity} ${spell.place}`);
      for (const group of groups.values()) {
        group.forEach((train, order) =>
          train.mark.setAttribute("transform", this.transform(train, time, order, group.length)),
        );
      }
      for (const [place, { stock, hasDepot, narrow }] of this.depots) {
        const count = groups.get(`depot ${place}`)?.length ?? 0;
        stock.textContent = narrow ? (hasDepot ? count : "") : hasDepot ? `${count} in depot` : "no depot";
      }
      this.svg.classList.toggle("has-selection", litChain !== null);
      return counts;
    }

    spellUnder(target) {
      return this.trains.find(({ mark }) => mark === target)?.spell;
    }
  }

  (window.turnback ??= {}).Schematic = Schematic;
})();
