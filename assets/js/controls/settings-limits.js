// The line that sums up the folded limits, and the tick box for depot balance.
(() => {
  // Keeps a tick box and the scenario in step, both ways.
  function balance(scenario, ticked) {
    const { settings } = turnback;
    const { no_update, callback_context: context } = window.dash_clientside;
    if (scenario.limits.balanced === ticked) return no_update;
    if (!context.triggered_id || context.triggered_id === "scenario") return scenario.limits.balanced;
    settings.replace(settings.edited(scenario, "limits/balanced", ticked));
    return no_update;
  }

  function show(scenario, balanced) {
    const { headway, max_fleet: cap } = scenario.limits;
    const summary = `${headway.map(turnback.notation.duration.write).join("–")} · ${cap ? `fleet cap ${cap}` : "no fleet cap"}`;
    return [summary, balance(scenario, balanced)];
  }

  window.dash_clientside = { ...window.dash_clientside, limits: { show, balance } };
})();
