// Follows links to settings, and keeps the list of variants fresh. See dashboard/pages/sharing.py.
(() => {
  const START = "#settings=";
  const set = (id, data) => window.dash_clientside.set_props(id, { data: { ...data, at: Date.now() } });
  let started = false;
  let awaitingLink = false;

  function followLink() {
    awaitingLink = location.hash.startsWith(START);
    if (awaitingLink) set("link-followed", { fragment: location.hash });
  }

  // Other tabs save and delete too. A name that is being edited is left alone.
  function refreshList() {
    if (!document.querySelector("#variant-list input")) set("variants-refresh");
  }

  // The address keeps a link for as long as its settings are on screen, so that a reload shows them again.
  function watchAddress() {
    if (!started) {
      started = true;
      window.addEventListener("hashchange", followLink);
      window.addEventListener("focus", refreshList);
      followLink();
    } else if (awaitingLink) awaitingLink = false;
    else if (location.hash.startsWith(START)) history.replaceState(null, "", location.pathname);
  }

  window.dash_clientside = { ...window.dash_clientside, variants: { show: () => true, watchAddress } };
})();
