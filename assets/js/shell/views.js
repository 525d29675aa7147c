// Decides when a view is drawn and when it is dimmed. See dashboard/views.py.
// "turnback:shown" says that the plan for the present settings has come, and that the leading views show it.
// "turnback:leaders" says that a leading view may have come, gone or had its options changed.
// This is done outside Dash, where each callback for each view would add to the wait after a slider moves.
(() => {
  const frames = document.getElementsByClassName("view");
  const askedFor = new WeakMap();
  const leadOptions = new Map();
  const leadKnown = Promise.withResolvers();
  let latest = { keys: {}, result: null, ahead: [] };
  let stored = null;
  let leading = 0;

  const set = (id, props) => window.dash_clientside.set_props(id, props);
  const tellLeaders = () => document.dispatchEvent(new CustomEvent("turnback:leaders"));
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
    // A held drawing is for the present settings, though their answer is still awaited.
    const aheadFor = (frame) => latest.ahead.find(({ name }) => name === frame.dataset.view)?.key;
    for (const frame of frames) dim(frame, keyFor(frame) ?? aheadFor(frame));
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

  // The leading views on show, for the server to draw along with its next answer.
  function leaders() {
    const shown = [...frames].filter((each) => leadOptions.has(each.dataset.view) && each.checkVisibility());
    return shown.map((frame) => ({ name: frame.dataset.view, key: drawnFor(frame), options: leadOptions.get(frame.dataset.view) }));
  }

  // Each property that is set takes Dash several milliseconds, even if it stays the same.
  function change(id, props) {
    const now = window.dash_component_api.getLayout(id).props;
    if (Object.entries(props).some(([name, value]) => value !== (now[name] ?? null))) set(id, props);
  }

  function showAhead(drawings) {
    leading++;
    const keyOf = (name) => window.dash_component_api.getLayout(`${name}-notice`).props["data-drawn"];
    for (const { changes } of drawings.filter(({ name, key }) => key !== keyOf(name))) {
      for (const [id, props] of Object.entries(changes)) change(id, props);
    }
    // A task queued from an animation frame runs once that frame has been painted.
    requestAnimationFrame(() =>
      setTimeout(() => {
        leading--;
        refresh();
      }),
    );
  }

  // No slider is on its way to another plan after an edit, so the server draws the other views while the page draws these.
  async function showEdited(answer) {
    leading++;
    if (stored !== answer.result) set("result", { data: (stored = answer.result) });
    for (const frame of frames) if (!leadOptions.has(frame.dataset.view)) draw(frame, keyFor(frame));
    // Dash sends its requests from a timer of its own.
    await new Promise((resolve) => setTimeout(() => setTimeout(resolve)));
    leading--;
    if (latest === answer) showAhead(answer.ahead);
    else refresh();
  }

  const comingIntoView = new ResizeObserver((entries) => {
    setTimeout(refresh);
    if (entries.some(({ target }) => leadOptions.has(target.dataset.view))) tellLeaders();
  });
  new MutationObserver(noteDrawn).observe(document, { attributeFilter: ["data-drawn"], subtree: true });
  document.addEventListener("turnback:mounted", () => setTimeout(refresh));
  document.addEventListener("turnback:answer", ({ detail: { keys, result, ahead = [] } }) => {
    latest = { keys, result, ahead: ahead.filter(({ name, options }) => turnback.settings.same(options, leadOptions.get(name))) };
    if (!latest.ahead.length) refresh();
    else if (keys["short-turn"] && result.edit_log) showEdited(latest);
    else showAhead(latest.ahead);
  });

  function lead(name, options) {
    leadOptions.set(name, options);
    // The others are told in the same round of callbacks.
    setTimeout(leadKnown.resolve);
    tellLeaders();
  }

  (window.turnback ??= {}).views = { lead, leaders, leadKnown: leadKnown.promise };
})();
