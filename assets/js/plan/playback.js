// The time cursor: play, pause and scrub through the hours on show, without asking the server.
(() => {
  "use strict";

  const ARROW_KEY_SECONDS = 30;
  const part = (name) => document.getElementById(`playback-${name}`);
  const scrubber = Object.assign(document.createElement("input"), { type: "range", step: 1, ariaLabel: "Time" });
  const cursor = Object.assign(document.createElement("div"), { className: "time-cursor" });
  let day = null;
  let schematic = null;
  let time = 0;
  let frame = null;

  function hours() {
    const clamped = (end) => Math.round(Math.max(day.span[0], 0, Math.min(day.span[1], end)));
    return (turnback.timeRange(part("line")) ?? day.span).map(clamped);
  }

  function drawCursor() {
    const graph = turnback.timeGraphs(part("line")).find((each) => each.layout.meta.chains);
    const overlay = graph?.querySelector(".graph-overlay");
    if (!overlay) return;
    if (cursor.parentNode !== overlay) overlay.append(cursor);
    cursor.style.translate = `${graph._fullLayout.xaxis.l2p(time)}px`;
    cursor.dataset.time = turnback.clock(time);
  }

  function moveTo(wanted) {
    if (!schematic) return;
    const [min, max] = hours();
    time = Math.max(min, Math.min(max, wanted));
    const { running, turning, depot } = schematic.draw(time, turnback.selection.chainIn(day.scope));
    const reading = turnback.clock(time, true);
    Object.assign(scrubber, { min, max, value: time, ariaValueText: reading });
    part("time").textContent = reading;
    part("counts").textContent = `► ${running} running (hollow if short)\u2003◆ ${turning} turning\u2003■ ${depot} in depots`;
    drawCursor();
  }

  function pause() {
    cancelAnimationFrame(frame);
    frame = null;
    part("play").textContent = "Play";
  }

  function play() {
    if (time >= hours()[1]) moveTo(0);
    part("play").textContent = "Pause";
    let before = null;
    frame = requestAnimationFrame(function advance(now) {
      // No frames come while the page is out of sight, and that time is not played.
      moveTo(time + (Math.min(now - (before ?? now), 250) / 1000) * part("speed").value);
      before = now;
      if (time >= hours()[1]) pause();
      else frame = requestAnimationFrame(advance);
    });
  }

  // Follow a new plan or size. The size is nothing while another tab is on show.
  function layOut() {
    schematic = part("line").clientWidth ? new turnback.Schematic(part("line"), day) : null;
    if (schematic) return moveTo(time);
    pause();
    cursor.remove();
  }

  function pick({ target }) {
    const spell = schematic.spellUnder(target);
    if (spell?.service) turnback.selection.toggle(day.scope, spell.service, spell.chain);
    else turnback.selection.set(null);
  }

  function step(event) {
    const way = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (!way) return;
    event.preventDefault();
    moveTo(time + way * ARROW_KEY_SECONDS);
  }

  function connect() {
    part("scrubber").append(scrubber);
    scrubber.addEventListener("input", () => moveTo(scrubber.valueAsNumber));
    scrubber.addEventListener("keydown", step);
    part("play").addEventListener("click", () => (frame === null ? play() : pause()));
    part("line").addEventListener("pointerdown", pick);
    for (const name of ["selection", "range", "drawn"]) {
      document.addEventListener(`turnback:${name}`, () => moveTo(time));
    }
    new ResizeObserver(layOut).observe(part("line"));
  }

  function show(latest) {
    if (!day) connect();
    // Another line opens at midday of its service, when there are trains to see.
    if (day?.scope.revision !== latest.scope.revision) time = 60 * Math.round((latest.span[0] + latest.span[1]) / 120);
    day = latest;
    layOut();
  }

  (window.dash_clientside ??= {}).playback = { show };
})();
