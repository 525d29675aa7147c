// The grid's script is large, so it is loaded when the first grid is wanted.
(() => {
  const SCRIPT = "/_dash-component-suites/dash_ag_grid/dash_ag_grid.min.js";
  let loading = null;

  function load(onload, fail) {
    const onerror = (error) => ((loading = null), fail(error));
    document.head.append(Object.assign(document.createElement("script"), { src: SCRIPT, onload, onerror }));
  }

  (window.turnback ??= {}).loadGrid = () => (loading ??= new Promise(load));
})();
