// Asks for advice until it comes, marks it when it is out of date, and adopts an option.
// See dashboard/pages/passengers/advice_tab.py.
(() => {
  const PAUSE_BETWEEN_QUESTIONS = 400;
  const tab = crypto.getRandomValues(new Uint32Array(4)).join("-");
  const context = () => window.dash_clientside.callback_context;

  let asked = null;
  let sent = 0;
  let timer;

  function send() {
    clearTimeout(timer);
    window.dash_clientside.set_props("advice-question", { data: { tab, scenario: asked, number: ++sent } });
  }

  function ask() {
    const cancelling = context().triggered_id === "advice-cancel";
    asked = cancelling ? null : turnback.settings.current();
    // Cancel is about to be hidden, and would take the keyboard's place with it.
    if (cancelling) document.getElementById("advice-run").focus();
    send();
  }

  // Each answer prompts the next question, so a slow server is never asked twice at once.
  function askAgain(ended) {
    clearTimeout(timer);
    if (!ended) timer = setTimeout(send, PAUSE_BETWEEN_QUESTIONS);
  }

  // Adopting an option changes the settings, but leaves the advice as true as it was.
  function mark(scenario, settings) {
    const inUse = (each) => turnback.settings.same(each, scenario);
    const fresh = !settings || [settings.asked, ...settings.options].some(inUse);
    const hasDemand = Boolean(scenario.passengers?.demand);
    const options = context().outputs_list.at(-1).map(({ id }) => settings?.options[id.rank - 1]);
    const labels = options.map((option) => (inUse(option) ? "In use" : "Adopt"));
    return [!hasDemand, !hasDemand, hasDemand, fresh, options.map(() => !fresh), labels];
  }

  // A button also reports in when it is laid out, with no clicks.
  function adopt(_clicks, settings) {
    const { triggered, triggered_id: button } = context();
    if (!triggered[0]?.value) return;
    const option = settings.options[button.rank - 1];
    if (option.timetable) window.dash_clientside.set_props("shown", { data: "today" });
    turnback.settings.replace(option);
  }

  window.dash_clientside = { ...window.dash_clientside, advice: { ask, askAgain, mark, adopt } };
})();
