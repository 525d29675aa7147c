// Decides when a view is drawn and when it is dimmed. See dashboard/views.py.
// This is done outside Dash, where each callback for each view would add to the wait after a slider moves.
(() => {
  const frames = document.getElementsByClassName("view");
  const askedFor = new WeakMap();
  let latest = { keys: {}, result: null };

  // Names the answers that a view needs; null while one is still awaited.
  function keyFor(frame) {
    const keys = frame.dataset.needs.split(" ").map((strategy) => latest.keys[strategy]);
    return keys.every(Boolean) ? keys.join(" ") : null;
  }

  function draw(frame, key) {
    if (!askedFor.has(frame)) {
      askedFor.set(frame, null);
      comingIntoView.observe(frame);
    }
    if (!key || key === askedFor.get(frame) || !frame.offsetParent) return;
    askedFor.set(frame, key);
    window.dash_clientside.set_props(`${frame.dataset.view}-wanted`, { data: { key, result: latest.result } });
  }

  // A better plan for the same settings replaces the picture without dimming it first.
  function dim(frame, key) {
    const { drawn } = frame.querySelector(":scope > .view-notice").dataset;
    if (!drawn) return;
    const outdated = !key || frame.className !== "view";
    frame.className = drawn !== key && outdated ? "view stale" : "view";
  }

  function refresh() {
    for (const frame of frames) {
      const key = keyFor(frame);
      dim(frame, key);
      draw(frame, key);
    }
  }

  const comingIntoView = new ResizeObserver(() => setTimeout(refresh));
  new MutationObserver(refresh).observe(document, { attributeFilter: ["data-drawn"], subtree: true });
  document.addEventListener("turnback:answer", ({ detail }) => {
    latest = detail;
    refresh();
  });
})();
