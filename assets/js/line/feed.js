// The Import tab of the Line screen. See dashboard/pages/line/import_tab.py.
(() => {
  function choose(route, feed) {
    const noRoutes = !feed?.busiest;
    return [feed?.busiest?.[route] ?? null, feed?.together?.[route] ?? [], noRoutes, noRoutes, noRoutes, !feed];
  }

  // Dash drops a file that is too large without a word.
  function explainRefusal({ target, dataTransfer }) {
    const tools = target.closest?.("#feed-upload")?.closest(".feed-tools");
    const file = tools && (dataTransfer ?? target).files?.[0];
    if (!file || file.size <= Number(tools.dataset.largest)) return;
    window.dash_clientside.set_props("feed-fault", { children: `${file.name} was not used. ${tools.dataset.tooLarge}` });
  }

  for (const event of ["change", "drop"]) document.addEventListener(event, explainRefusal, true);
  window.dash_clientside = { ...window.dash_clientside, feed: { choose } };
})();
