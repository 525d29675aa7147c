// Asks the server for edits and searches, one at a time and in the order given. See dashboard/server/editing.py.
(() => {
  "use strict";

  const NO_ANSWER = "Turnback is not answering, so nothing was changed. Is it still running?";
  // Each result of a search is kept as a file, and redraws the page.
  const PAUSE_BETWEEN_RESULTS = 600;

  /** @type {Promise<unknown>} */
  let queue = Promise.resolve();
  /** @type {AbortController | null} */
  let searching = null;

  /**
   * @param {string} route
   * @param {object} question
   * @returns {Promise<any>} The reply, which has `refused` if it failed for any reason.
   */
  async function post(route, question) {
    const body = JSON.stringify(question);
    try {
      const response = await fetch(`/_edit/${route}`, { method: "POST", headers: { "Content-Type": "application/json" }, body });
      const reply = await response.json();
      return response.ok ? reply : { refused: reply.error };
    } catch {
      return { refused: NO_ANSWER };
    }
  }

  const onShow = () => ({ scenario: turnback.settings.current(), edit_log: turnback.edits.log() });

  /**
   * Ends any search, and does this once all that was asked before has been done.
   * @template T
   * @param {() => T | Promise<T>} work
   */
  function inTurn(work) {
    stop();
    const done = queue.then(work);
    queue = done.catch(reportError);
    return done;
  }

  /**
   * Says whether the step was taken.
   * @param {string} route
   * @param {() => object} question
   * @param {Partial<Step>} own What the tab keeps with the step.
   */
  function take(route, question, own = {}) {
    return inTurn(async () => {
      const { name } = turnback.settings.current();
      const { step, refused } = await post(route, question());
      if (name !== turnback.settings.current().name) return false;
      if (refused) return turnback.editor.refuse(refused), false;
      turnback.edits.add({ ...step, ...own });
      turnback.editor.set({ message: step.change ? { text: `Last edit: ${step.label}.` } : null });
      if (step.added.length) turnback.editor.select(step.added);
      return true;
    });
  }

  /** @param {object} edit One of model/editing/timetable/edits.py. */
  const apply = (edit) => take("apply", () => ({ ...onShow(), edit }));

  // From the timetable on show.
  const start = () => take("start", () => ({ result: dash_component_api.getLayout("result").props.data }), { from: turnback.timetables.chosen() });

  /** @param {number} by -1 to undo, 1 to redo. */
  const move = (by) => inTurn(() => turnback.edits.move(by));

  /** @param {string} service */
  const links = async (service) => (await post("links", { ...onShow(), service })).choices ?? [];

  /**
   * Runs one of `SEARCHES`. Each result takes the place of the one before, so that all of them are one step.
   * @param {string} name
   * @param {string} doing What to say meanwhile, such as "Mending…".
   * @param {object} options
   */
  async function search(name, doing, options = {}) {
    await inTurn(() => {});
    stop();
    const { signal } = (searching = new AbortController());
    const asked = { ...onShow(), tab: turnback.tab, name, options };
    turnback.editor.set({ searching: doing, message: null });
    for (let [seen, taken] = [0, false]; ; ) {
      const { step, note, done, version, refused } = await post("search", { ...asked, seen });
      if (signal.aborted) return;
      if (!turnback.settings.same(asked.scenario, turnback.settings.current())) {
        turnback.editor.say("The search has stopped, as a setting has changed.");
        return stop();
      }
      if (refused) turnback.editor.refuse(refused);
      if (note) turnback.editor.say(note);
      if (step) turnback.edits.add(step, taken);
      if (refused || done) return stop();
      [seen, taken] = [version, taken || Boolean(step)];
      if (step) await new Promise((resolve) => setTimeout(resolve, PAUSE_BETWEEN_RESULTS));
      if (signal.aborted) return;
    }
  }

  // What the search has found so far stays.
  function stop() {
    if (!searching) return;
    searching.abort();
    searching = null;
    turnback.editor.set({ searching: null });
    queue = queue.then(() => post("stop", { tab: turnback.tab }));
  }

  Object.assign((window.turnback ??= {}), { editRequests: { apply, start, move, links, search, stop } });
})();
