// Follows links to settings, and keeps the list of variants fresh. See dashboard/pages/variants/sharing.py.
(() => {
  const set = (id, data) => window.dash_clientside.set_props(id, { data: { ...data, at: Date.now() } });

  // The link leaves the address at once, or a reload would undo the edits made since.
  function followLink() {
    if (!location.hash.startsWith("#settings=")) return;
    set("link-followed", { fragment: location.hash });
    history.replaceState(null, "", location.pathname);
  }

  // Other tabs save and delete too. A name that is being edited is left alone.
  function refreshList() {
    if (!document.querySelector("#variant-list input")) set("variants-refresh");
  }

  // Over plain HTTP to another computer, the browser has no clipboard for the button to write to.
  function copyBySelecting({ target }) {
    if (navigator.clipboard || !target.closest("#link-copy")) return;
    document.getElementById("link").select();
    document.execCommand("copy");
  }

  function start() {
    document.addEventListener("click", copyBySelecting);
    window.addEventListener("hashchange", followLink);
    window.addEventListener("focus", refreshList);
    followLink();
  }

  window.dash_clientside = { ...window.dash_clientside, variants: { show: () => true, start } };
})();
