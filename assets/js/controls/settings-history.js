// Undo, redo and reset for every change to the scenario, whoever makes it. The tab keeps them over a reload.
// A step holds the scenario, the `origin` that Reset goes back to, and what the picker shows.
(() => {
  const STORAGE = "turnback-settings";
  const FORMAT = 1;
  const MOST_STEPS = 100;
  const set = (id, props) => window.dash_clientside.set_props(id, props);
  const same = (one, other) => turnback.settings.same(one, other);

  let steps, at, opening, lastGesture;

  const keep = () => turnback.kept.write(STORAGE, { format: FORMAT, opening, steps, at });

  // Settings that were kept while the server opened on another scenario are not this one's.
  function kept() {
    const found = turnback.kept.read(STORAGE);
    return found?.format === FORMAT && same(found.opening, opening) && found.steps?.[found.at] ? found : null;
  }

  function goTo(step) {
    if (!steps?.[step]) return;
    [at, lastGesture] = [step, undefined];
    turnback.settings.replace(steps[at].scenario);
  }

  function record(step, gesture) {
    const sameDrag = gesture !== undefined && gesture === lastGesture;
    const past = steps.slice(0, sameDrag ? at : at + 1).slice(-MOST_STEPS);
    const backAtStart = sameDrag && same(past.at(-1), step);
    steps = backAtStart ? past : [...past, step];
    [at, lastGesture] = [steps.length - 1, backAtStart ? undefined : gesture];
  }

  function stepFor(scenario, offered) {
    if (scenario.name === steps[at].scenario.name) return { ...steps[at], scenario };
    const picked = Object.keys(offered).find((key) => offered[key].name === scenario.name) ?? null;
    return { scenario, origin: offered[picked] ?? scenario, picked };
  }

  function begin(scenario, picked) {
    opening = scenario;
    const before = kept();
    ({ steps, at } = before ?? { steps: [{ scenario, origin: scenario, picked }], at: 0 });
    if (!same(scenario, steps[at].scenario)) set("scenario", { data: steps[at].scenario });
    if (before) turnback.restoreChoices();
  }

  function follow(scenario, picked, offered) {
    const { no_update, callback_context: context } = window.dash_clientside;
    if (!steps) begin(scenario, picked);
    else if (context.triggered_id === "picker" && picked && picked !== steps[at].picked) {
      if (!turnback.editMode.mayLeave(() => set("picker", { value: picked }))) return follow(scenario, steps[at].picked, offered).with(0, steps[at].picked);
      record({ scenario: offered[picked], origin: offered[picked], picked });
      goTo(at);
    } else if (!same(scenario, steps[at].scenario)) {
      record(stepFor(scenario, offered), turnback.settings.slidIn(scenario));
    }
    keep();
    const step = steps[at];
    const disabled = [at === 0, at === steps.length - 1, same(step.scenario, step.origin)];
    return [step.picked === picked ? no_update : step.picked, step.scenario.name, ...disabled];
  }

  // A slider's last change may not have come through Dash yet.
  function catchUp() {
    const scenario = turnback.settings.current();
    const gesture = turnback.settings.slidIn(scenario);
    if (gesture === undefined || same(scenario, steps[at].scenario)) return;
    record({ ...steps[at], scenario }, gesture);
    keep();
  }

  function move(by) {
    catchUp();
    goTo(at + by);
  }

  const ACTIONS = {
    undo: () => move(-1),
    redo: () => move(1),
    reset: () => turnback.settings.replace(steps[at].origin),
  };

  window.addEventListener("pagehide", () => steps && catchUp());
  document.addEventListener("click", ({ target }) => ACTIONS[target.closest(".history button")?.id]?.());
  document.addEventListener("keydown", (event) => {
    const typing = event.target.matches("textarea, input:not([readonly], [type=checkbox], [type=radio])");
    const action = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key?.toLowerCase()];
    if (!action || typing || event.altKey || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    ACTIONS[action]();
  });

  window.dash_clientside = { ...window.dash_clientside, history: { follow } };
})();
