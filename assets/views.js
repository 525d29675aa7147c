// Decides when a view is drawn and when it is dimmed. See dashboard/views.py.
(() => {
  // Names the answers that a view needs; null while one is still awaited.
  function keyFor({ needs }, keys) {
    return needs.every((strategy) => keys[strategy]) ? needs.map((strategy) => keys[strategy]).join(" ") : null;
  }

  function wanted(keys, panelsOnShow, spec, before) {
    const key = keyFor(spec, keys);
    const onShow = spec.within.every((panel) => panelsOnShow.includes(panel));
    return key && onShow && key !== before ? key : window.dash_clientside.no_update;
  }

  // A better plan for the same settings replaces the picture without dimming it first.
  function look(keys, drawn, spec, before) {
    const key = keyFor(spec, keys);
    let now = before;
    if (drawn && drawn === key) now = "view";
    else if (drawn && !key) now = "view stale";
    else if (drawn && before === "view empty") now = "view stale";
    return now === before ? window.dash_clientside.no_update : now;
  }

  window.dash_clientside = { ...window.dash_clientside, views: { wanted, look } };
})();
