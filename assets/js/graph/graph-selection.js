// The one selection that all views share: null, or { revision, plan, service, chain }.
//
// `revision` is the figure's uirevision, which stands for the line, and `plan` says which of the plans on the
// page is meant. A re-solve renumbers the chains, so the service is what lasts: a train graph looks its chain
// up again. Views call `turnback.selection.set`, and listen on the document for "turnback:selection".
(() => {
  "use strict";

  let current = null;

  function set(selection) {
    if (JSON.stringify(selection) === JSON.stringify(current)) return;
    current = selection;
    document.dispatchEvent(new CustomEvent("turnback:selection", { detail: current }));
  }

  // The chain that is lit in the views of this `scope`, a { revision, plan }, or null.
  function chainIn({ revision, plan }) {
    return current?.revision === revision && current?.plan === plan ? current.chain : null;
  }

  function toggle(scope, service, chain) {
    set(chainIn(scope) === chain ? null : { ...scope, service, chain });
  }

  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") set(null);
  });

  (window.turnback ??= {}).selection = { get: () => current, set, chainIn, toggle };
})();
