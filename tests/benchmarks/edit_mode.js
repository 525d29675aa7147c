// Runs in the page after browser.js, and times each view's new drawing. See edit_mode.py.
window.sinceInput = (() => {
  const drawings = [];
  // A task queued from an animation frame runs once that frame has been painted.
  const note = (view) => requestAnimationFrame(() => setTimeout(() => drawings.push({ view, time: performance.now() })));

  // A view of graphs is new once Plotly has drawn them; any other, once it has its new key.
  const lastDrawn = new WeakMap();
  addEventListener("turnback:drawn", ({ target }) => {
    if (lastDrawn.get(target) !== target.layout.meta) note(target.closest(".view")?.dataset.view);
    lastDrawn.set(target, target.layout.meta);
  });
  const keyed = ({ target: { parentNode: frame } }) => frame.querySelector(".graph") || note(frame.dataset.view);
  new MutationObserver((changes) => changes.forEach(keyed)).observe(document, { attributeFilter: ["data-drawn"], subtree: true });

  // From the last input until all these views are new, or NaN while one is not. The loads have two graphs.
  return (views) => {
    const { input } = stopwatch.marks;
    const newAt = (view) => drawings.filter((each) => each.view === view && each.time > input)[view === "loads" ? 1 : 0]?.time;
    return Math.max(...views.map(newAt)) - input;
  };
})();
