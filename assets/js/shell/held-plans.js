// Holds the leading views as they are drawn at other weights, so that a move of the weight waits for no request.
// They are fetched once the searches have ended, nearest weight first. See dashboard/server/held_plans.py.
(() => {
  "use strict";

  /** @typedef {{ scenario: any, pick?: object, footing: string, variant: string | null, shown: string }} Question */
  /** @typedef {{ name: string, key?: string, options: unknown[] }} Lead */
  /** @typedef {{ weights: number[], ahead: object[], size: number }} Held */

  // In characters of JSON. Beyond it, the plans that are furthest from the slider make room.
  const MAX_SIZE = 24_000_000;

  /** @type {Held[]} */
  let plans = [];
  // What they were drawn for: all that is asked but the weight, and the state of the searches.
  let madeFor = { settings: "", searches: "" };

  /** @param {Question} question */
  const weightOf = ({ scenario }) => scenario?.objective?.deviation_weight;

  /**
   * @param {Question} question
   * @param {Lead[]} leads
   */
  function settingsOf({ scenario, footing, variant, shown }, leads) {
    const unweighted = { ...scenario, objective: { ...scenario?.objective, deviation_weight: null } };
    return JSON.stringify([unweighted, footing, variant, shown, leads.map(({ name, options }) => [name, options])]);
  }

  /**
   * The drawings that answer a question, if they are held.
   * @param {Question} question
   * @param {Lead[]} leads
   */
  function find(question, leads) {
    if (Object.keys(question.pick ?? {}).length || settingsOf(question, leads) !== madeFor.settings) return undefined;
    return plans.find(({ weights }) => weights.includes(weightOf(question)))?.ahead;
  }

  /**
   * Drops all that is held, unless the latest answer comes from the same finished searches.
   * @param {string | null} searches
   */
  function keepFor(searches) {
    if (searches === madeFor.searches) return;
    plans = [];
    madeFor = { settings: "", searches: searches ?? "" };
  }

  /**
   * Says whether there was room for it.
   * @param {Held} held
   * @param {number} weight Where the slider stands.
   */
  function add(held, weight) {
    const distance = (/** @type {Held} */ { weights }) => Math.min(...weights.map((each) => Math.abs(each - weight)));
    let size = 0;
    plans = [...plans, held]
      .sort((one, other) => distance(one) - distance(other))
      .filter((each) => (size += each.size) <= MAX_SIZE);
    return plans.includes(held);
  }

  /**
   * Fetches plans until all are held, there is no room, or `signal` says that the question has changed.
   * @param {Question & { tab: string }} question
   * @param {Lead[]} shown
   * @param {AbortSignal} signal
   */
  async function fill(question, shown, signal) {
    if (!shown.length) return;
    const settings = settingsOf(question, shown);
    if (settings !== madeFor.settings) [plans, madeFor] = [[], { ...madeFor, settings }];
    const leads = shown.map(({ name, options }) => ({ name, options }));
    while (madeFor.searches) {
      const body = JSON.stringify({ ...question, leads, weights: plans.flatMap(({ weights }) => weights) });
      const headers = { "Content-Type": "application/json" };
      const text = await fetch("/_held", { method: "POST", headers, body, signal })
        .then((response) => (response.ok ? response.text() : null))
        .catch(() => null);
      // A weight that is not held is asked for in the usual way, which also reports any failure.
      if (!text || signal.aborted) return;
      const { weights, searches, ahead } = JSON.parse(text);
      if (!weights.length || searches !== madeFor.searches) return;
      if (!add({ weights, ahead, size: text.length }, weightOf(question))) return;
    }
  }

  Object.assign((window.turnback ??= {}), { heldPlans: { find, keepFor, fill } });
})();
