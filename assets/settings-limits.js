// The line that sums up the folded limits, and their one tick box.
(() => {
  function show(scenario, balanced) {
    const { settings, notation } = turnback;
    const { no_update, callback_context: context } = window.dash_clientside;
    if (context.triggered_id === "balanced") {
      settings.replace(settings.edited(scenario, "limits/balanced", balanced));
      return no_update;
    }
    const { headway, max_fleet: cap } = scenario.limits;
    const summary = `${headway.map(notation.duration.write).join("–")} · ${cap ? `fleet cap ${cap}` : "no fleet cap"}`;
    return [summary, scenario.limits.balanced === balanced ? no_update : scenario.limits.balanced];
  }

  window.dash_clientside = { ...window.dash_clientside, limits: { show } };
})();
