// Decides when a view is drawn and when it is dimmed. See dashboard/views.py.
// "turnback:shown" says that the plan for the present settings has come, and that the leading view shows it.
// This is done outside Dash, where each callback for each view would add to the wait after a slider moves.
(() => {
  const frames = document.getElementsByClassName("view");
  const askedFor = new WeakMap();
  const leadOptions = new Map();
  const leadKnown = Promise.withResolvers();
  let latest = { keys: {}, result: null };
  let stored = null;
  let leading = false;

  const set = (id, props) => window.dash_clientside.set_props(id, props);
  const drawnFor = (frame) => frame.querySelector(":scope > .view-notice").dataset.drawn;

  // Names the answers that a view needs; null while one is still awaited.
  function keyFor(frame) {
    const keys = frame.dataset.needs.split(" ").map((part) => latest.keys[part]);
    return keys.every(Boolean) ? keys.join(" ") : null;
  }

  function draw(frame, key) {
    if (!askedFor.has(frame)) {
      askedFor.set(frame, null);
      comingIntoView.observe(frame);
    }
    if (!key || key === askedFor.get(frame) || !frame.offsetParent) return;
    askedFor.set(frame, key);
    set(`${frame.dataset.view}-wanted`, { data: key });
  }

  // A better plan for the same settings replaces the picture without dimming it first.
  function dim(frame, key) {
    const drawn = drawnFor(frame);
    if (!drawn) return;
    const outdated = !key || frame.className !== "view";
    frame.className = drawn !== key && outdated ? "view stale" : "view";
  }

  function refresh() {
    for (const frame of frames) dim(frame, keyFor(frame));
    if (leading) return;
    if (latest.keys["short-turn"]) document.dispatchEvent(new CustomEvent("turnback:shown"));
    if (stored !== latest.result) set("result", { data: (stored = latest.result) });
    for (const frame of frames) draw(frame, keyFor(frame));
  }

  // What a view shows is what counts: if that is not what was asked for, it is asked for again.
  function noteDrawn(changes) {
    for (const { target } of changes) {
      askedFor.set(target.parentNode, target.dataset.drawn);
      comingIntoView.observe(target.parentNode);
    }
    refresh();
  }

  // The leading view on show, for the server to draw along with its next answer.
  async function leader() {
    await leadKnown.promise;
    const frame = [...frames].find((each) => leadOptions.has(each.dataset.view) && each.offsetParent);
    const name = frame?.dataset.view;
    return frame && { name, key: drawnFor(frame), options: leadOptions.get(name) };
  }

  function showAhead(changes) {
    leading = true;
    for (const [id, props] of changes) set(id, props);
    // A task queued from an animation frame runs once that frame has been painted.
    requestAnimationFrame(() =>
      setTimeout(() => {
        leading = false;
        refresh();
      }),
    );
  }

  const comingIntoView = new ResizeObserver(() => setTimeout(refresh));
  new MutationObserver(noteDrawn).observe(document, { attributeFilter: ["data-drawn"], subtree: true });
  document.addEventListener("turnback:mounted", () => setTimeout(refresh));
  document.addEventListener("turnback:answer", ({ detail: { keys, result, lead, ahead } }) => {
    latest = { keys, result };
    if (ahead?.length && lead.options === leadOptions.get(lead.name)) showAhead(ahead);
    else refresh();
  });

  function lead(name, options) {
    leadOptions.set(name, options);
    leadKnown.resolve();
  }

  (window.turnback ??= {}).views = { lead, leader };
})();
