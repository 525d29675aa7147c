// A schematic of the line, with every train where it is at one moment. See dashboard/figures/schematic.py.
(() => {
  "use strict";

  const SIDE = 44;
  const WIDEST_DEPOT = 210;
  // From this height there is room to name every station, and to draw larger trains.
  const TALL = 240;
  const SHAPES = {
    full: "M-6,-4H2L7,0L2,4H-6Z",
    short: "M-5,-3.3H2L6,0L2,3.3H-5Z",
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

  // How far along the line, from 0 to 1, a train is this many seconds after it left.
  function levelAfter({ times, levels }, seconds) {
    const time = times[0] + seconds;
    const next = times.findIndex((each) => each > time);
    if (next < 0) return levels.at(-1);
    const share = (time - times[next - 1]) / (times[next] - times[next - 1]);
    return levels[next - 1] + share * (levels[next] - levels[next - 1]);
  }

  class Schematic {
    constructor(box, day) {
      const { clientWidth: width, clientHeight: height } = box;
      const tall = height >= TALL;
      Object.assign(this, { day, width, scale: tall ? 1.3 : 1, depotHeight: tall ? 52 : 42 });
      this.depotTop = height - this.depotHeight - 6;
      const middle = tall ? Math.min(this.depotTop - 46, (this.depotTop + 150) / 2) : this.depotTop / 2;
      const gap = tall ? 22 : Math.min(17, this.depotTop / 5);
      this.tracks = { up: middle - gap, turning: middle, down: middle + gap };
      this.svg = turnback.shape("svg", { width, height, role: "img", "aria-label": "Trains on the line" });
      box.replaceChildren(this.svg);
      this.drawLine(tall);
      this.depots = new Map(this.depotLefts().map((left, at) => this.drawDepot(day.terminals[at], left)));
      this.trains = day.trains.map((spells, at) => {
        const mark = add(this.svg, "path", {});
        return { number: at + 1, spells, mark, title: add(mark, "title", {}) };
      });
    }

    x = (level) => SIDE + level * (this.width - 2 * SIDE);
    stationX = (place) => this.x(this.day.stations[place].level);

    get depotWidth() {
      return Math.min(WIDEST_DEPOT, (this.width - 16) / this.day.terminals.length - 8);
    }

    drawLine(named) {
      const { up, down } = this.tracks;
      const [from, to] = this.day.zone.map(this.stationX);
      add(this.svg, "rect", { class: "zone", x: from, y: up, width: to - from, height: down - up });
      for (const y of [up, down]) add(this.svg, "path", { class: "track", d: `M${this.x(0)},${y}H${this.x(1)}` });
      let clearFrom = 0;
      this.day.stations.forEach(({ name }, place) => {
        const x = this.stationX(place);
        add(add(this.svg, "path", { class: "station", d: `M${x},${up}V${down}` }), "title", {}, name);
        if (!named || x < clearFrom) return;
        clearFrom = x + 13;
        shorten(add(this.svg, "text", { transform: `translate(${x + 3},${up - 26}) rotate(-80)` }, name), up - 30);
      });
      const { headings } = this.day;
      const centred = { x: this.x(0.25), "text-anchor": "middle" };
      add(this.svg, "text", { ...centred, y: up - 10 }, `${headings.up} →`);
      add(this.svg, "text", { ...centred, y: down + 17 }, `← ${headings.down}`);
    }

    // Each terminal's box lies under it, or as near as the others and the edges allow.
    depotLefts() {
      const pitch = this.depotWidth + 8;
      let least = 12;
      return this.day.terminals.map(({ place }, at, all) => {
        const most = this.width - 4 - (all.length - at) * pitch;
        const left = Math.min(most, Math.max(least, this.stationX(place) - this.depotWidth / 2));
        least = left + pitch;
        return left;
      });
    }

    drawDepot({ place, hasDepot }, left) {
      const [x, top, width] = [this.stationX(place), this.depotTop, this.depotWidth];
      const entry = Math.max(left + 8, Math.min(left + width - 8, x));
      add(this.svg, "path", { class: "track", d: `M${x},${this.tracks.up}V${this.tracks.down}L${entry},${top}` });
      const box = add(this.svg, "svg", { x: left, y: top, width, height: this.depotHeight });
      add(box, "rect", { class: "depot", width, height: this.depotHeight, rx: 5 });
      const stock = add(box, "text", { class: "stock", x: width - 7, y: 14, "text-anchor": "end" });
      shorten(add(box, "text", { class: "terminal", x: 7, y: 14 }, this.day.stations[place].name), width - 80);
      return [place, { left, stock, hasDepot }];
    }

    // Where the train goes that is `order`th of the `count` doing the same thing in the same place.
    transform(spell, time, order, count) {
      if (spell.activity === "running") {
        const level = levelAfter(this.day.courses[spell.direction][spell.kind], time - spell.start);
        const facing = spell.direction === "up" ? this.scale : -this.scale;
        return `translate(${this.x(level)},${this.tracks[spell.direction]}) scale(${facing},${this.scale})`;
      }
      if (spell.activity === "turning") {
        const beyond = (spell.direction === "up" ? 1 : -1) * (8 + order * Math.min(11 * this.scale, 36 / count));
        return `translate(${this.stationX(spell.place) + beyond},${this.tracks.turning}) scale(${this.scale})`;
      }
      const [across, down] = [this.depotWidth - 14, this.depotHeight - 22];
      const pitch = Math.min(7 * this.scale, 0.85 * Math.sqrt((across * down) / count));
      const columns = Math.floor(across / pitch);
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
      const look = spell.activity === "running" ? spell.kind : spell.activity;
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
        group.forEach(({ mark, spell }, order) =>
          mark.setAttribute("transform", this.transform(spell, time, order, group.length)),
        );
      }
      for (const [place, { stock, hasDepot }] of this.depots) {
        stock.textContent = hasDepot ? `${groups.get(`depot ${place}`)?.length ?? 0} in depot` : "no depot";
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
