// Follows the scenario: asks the server for its plans until the search ends, and passes each answer on.
// "turnback:answer" carries the result and, for each strategy with an answer to the present settings, its key.
// assets/views.js hears it, fills the result's store, and has the views drawn.
(() => {
  const PAUSE_BETWEEN_IMPROVEMENTS = 600;
  const PAUSE_BEFORE_RETRY = 2000;
  const STORAGE = "turnback-choices-1";
  const tab = crypto.getRandomValues(new Uint32Array(4)).join("-");

  let following = new AbortController();
  let held = { keys: {}, result: null };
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
      const lead = await turnback.views.leader();
      const answer = await ask({ ...question, lead }, signal).catch(() => null);
      // An answer for settings that have since changed is never shown.
      if (signal.aborted) return;
      if (!answer) {
        showStatus({ state: "failed", text: "Turnback is not answering. Is it still running?" });
        await pause(PAUSE_BEFORE_RETRY);
        continue;
      }
      if (answer.failed) return showStatus({ state: "failed", text: "Planning failed. Try other settings." });
      held = { keys: answer.keys, result: answer.result ?? held.result };
      announce({ ...held, lead, ahead: answer.ahead });
      showStatus(answer.status);
      if (answer.done) return;
      if (!answer.pending) await pause(PAUSE_BETWEEN_IMPROVEMENTS);
    }
  }

  function pursue(question) {
    if (turnback.settings.same(question, asked)) return;
    asked = question;
    following.abort();
    following = new AbortController();
    poll(question, following.signal);
    announce({ ...held, keys: {} });
    showStatus({ state: "working", text: "Planning…" });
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

  function follow(scenario, pick, footing, variant = null) {
    const justPicked = window.dash_clientside.callback_context.triggered.some((each) => each.prop_id === "pick.data");
    if (Object.keys(pick ?? {}).length && !justPicked && outlivesPick(scenario)) set("pick", { data: (pick = {}) });
    followed = scenario;
    turnback.kept.write(STORAGE, { pick, footing });
    pursue({ scenario, pick, footing, variant });
  }

  // Asks for a scenario's plans before Dash hears of it.
  function askAhead(scenario) {
    if (asked) pursue({ ...asked, scenario, pick: outlivesPick(scenario) ? {} : asked.pick });
  }

  window.dash_clientside = { ...window.dash_clientside, solving: { follow } };
  Object.assign((window.turnback ??= {}), { restoreChoices, askAhead });
})();
