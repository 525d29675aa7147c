// Keeps the screen and the tabs that are on show over a reload. See `register` in dashboard/components/panels.py.
(() => {
  "use strict";

  const STORAGE = "turnback-panels-1";
  const restored = new Set();

  /**
   * @param {string} name The switch's id.
   * @param {string[]} panels
   * @param {string} onShow
   */
  function rememberPanel(name, panels, onShow) {
    const kept = turnback.kept.read(STORAGE) ?? {};
    if (restored.has(name)) turnback.kept.write(STORAGE, { ...kept, [name]: onShow });
    else if (kept[name] !== onShow && panels.includes(kept[name])) dash_clientside.set_props(name, { value: kept[name] });
    restored.add(name);
  }

  Object.assign((window.turnback ??= {}), { rememberPanel });
})();
