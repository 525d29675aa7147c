// Follows the scenario: asks the server for its plans until the search ends, and passes each answer on.
// "turnback:answer" carries the result and, for each strategy with an answer to the present settings, its key.
// assets/views.js hears it, fills the result's store, and has the views drawn.
(() => {
  const PAUSE_BETWEEN_IMPROVEMENTS = 600;
  const PAUSE_BEFORE_RETRY = 2000;
  // A held plan is shown at once. Its answer, which has all the other views drawn, waits for the slider to rest.
  const PAUSE_AFTER_HELD = 120;
  // The views on show are drawn before plans for other weights are fetched.
  const PAUSE_BEFORE_HOLDING = 500;
  const STORAGE = "turnback-choices-1";
  const tab = crypto.getRandomValues(new Uint32Array(4)).join("-");

  let following = new AbortController();
  let holding = new AbortController();
  let held = { keys: {}, result: null };
  let finished = false;
  // The question that is being asked, and the scenario that Dash last passed on.
  let asked = null;
  let followed = null;

  const set = (id, props) => window.dash_clientside.set_props(id, props);
  const announce = (detail) => document.dispatchEvent(new CustomEvent("turnback:answer", { detail }));
  const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

  // Written directly: each change made through Dash would add to the wait after a slider moves.
  function showStatus({ state, text, detail = "" }) {
    const line = document.getElementById("status");
    if (line && line.textContent !== text) {
      Object.assign(line, { textContent: text, title: detail, className: `status ${state}` });
    }
  }

  async function ask(question, signal) {
    const response = await fetch("/_answer", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ tab, ...question, keys: held.keys }),
      signal,
    });
    return response.ok ? response.json() : { done: true, failed: true };
  }

  async function poll(question, signal) {
    while (!signal.aborted) {
      await turnback.views.leadKnown;
      const answer = await ask({ ...question, leads: turnback.views.leaders() }, signal).catch(() => null);
      // An answer for settings that have since changed is never shown.
      if (signal.aborted) return;
      turnback.heldPlans.keepFor(answer?.searches ?? null);
      if (!answer) {
        showStatus({ state: "failed", text: "Turnback is not answering. Is it still running?" });
        await pause(PAUSE_BEFORE_RETRY);
        continue;
      }
      if (answer.failed) return showStatus({ state: "failed", text: "Planning failed. Try other settings." });
      held = { keys: answer.keys, result: answer.result ?? held.result };
      announce({ ...held, ahead: answer.ahead });
      showStatus(answer.status);
      finished = answer.done;
      if (finished) return holdOtherWeights();
      if (!answer.pending) await pause(PAUSE_BETWEEN_IMPROVEMENTS);
    }
  }

  async function holdOtherWeights() {
    holding.abort();
    const { signal } = (holding = new AbortController());
    await pause(PAUSE_BEFORE_HOLDING);
    if (finished && !signal.aborted) turnback.heldPlans.fill({ tab, ...asked }, turnback.views.leaders(), signal);
  }

  document.addEventListener("turnback:leaders", holdOtherWeights);
  const heldFor = (question) => turnback.heldPlans.find(question, turnback.views.leaders());

  function pursue(chosen) {
    const question = { ...chosen, ...turnback.timetables.withEdits(chosen.scenario, chosen.shown) };
    if (turnback.settings.same(question, asked)) return;
    asked = question;
    following.abort();
    holding.abort();
    finished = false;
    const { signal } = (following = new AbortController());
    const ahead = heldFor(question);
    if (ahead) pause(PAUSE_AFTER_HELD).then(() => poll(question, signal));
    else poll(question, signal);
    announce({ ...held, keys: {}, ahead });
    showStatus({ state: "working", text: question.edit_log ? "Checking…" : "Planning…" });
  }

  // A pick belongs to one curve and overrules one weight, so it ends when either changes.
  function outlivesPick(scenario) {
    const planned = ({ name, train, passengers, ...rest }) => rest;
    return followed !== null && !turnback.settings.same(planned(scenario ?? {}), planned(followed ?? {}));
  }

  const chosenBefore = turnback.kept.read(STORAGE);

  // Called as the settings from before a reload are put back.
  function restoreChoices() {
    for (const [id, data] of Object.entries(chosenBefore ?? {})) set(id, { data });
  }

  function follow(scenario, pick, footing, variant, shown, improving) {
    const justPicked = window.dash_clientside.callback_context.triggered.some((each) => each.prop_id === "pick.data");
    if (Object.keys(pick ?? {}).length && !justPicked && outlivesPick(scenario)) set("pick", { data: (pick = {}) });
    followed = scenario;
    turnback.kept.write(STORAGE, { pick, footing, shown, improving });
    // Dash may pass a scenario on after a slider has left it.
    const question = { scenario, pick, footing, variant: variant ?? null, shown, improving };
    pursue(turnback.settings.overtaken(scenario) ? movedTo(turnback.settings.current(), question) : question);
  }

  const movedTo = (scenario, question) => ({ ...question, scenario, pick: outlivesPick(scenario) ? {} : question.pick });
  const holdsPlans = (scenario) => Boolean(asked && heldFor(movedTo(scenario, asked)));

  // Asks for a scenario's plans before Dash hears of it.
  function askAhead(scenario, shown = turnback.timetables.chosen()) {
    if (asked) pursue({ ...movedTo(scenario, asked), shown });
  }

  window.dash_clientside = { ...window.dash_clientside, solving: { follow } };
  Object.assign((window.turnback ??= {}), { tab, restoreChoices, askAhead, holdsPlans });
})();
