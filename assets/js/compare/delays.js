// Asks for the delay test once Compare is drawn and at rest. See dashboard/pages/compare/delay_test.py.
(() => {
  "use strict";

  // In milliseconds. A slider that is still moving redraws the table sooner than this.
  const REST = 500;

  let request = 0;
  let timer = 0;

  const rows = () => document.getElementById("delay-rows");

  function askAtRest() {
    const views = [...document.querySelectorAll(".compare-screen .view:is(.empty, .stale)")];
    if (views.some((view) => view.checkVisibility())) timer = setTimeout(askAtRest, REST);
    else dash_clientside.set_props("delays-wanted", { data: request });
  }

  function ask() {
    request++;
    rows()?.classList.add("awaited");
    clearTimeout(timer);
    timer = setTimeout(askAtRest, REST);
  }

  /**
   * An answer for a table or settings that have changed since is never shown.
   * @param {{ request: number, rows: object[] }} found
   */
  function show(found) {
    if (found.request !== request || !rows()) return;
    rows()?.classList.remove("awaited");
    dash_clientside.set_props("delay-rows", { children: found.rows });
  }

  window.dash_clientside = { ...window.dash_clientside, delays: { ask, show } };
})();
