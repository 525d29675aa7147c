// The grid's script is large, so it is loaded when the first grid is wanted.
(() => {
  let loading = null;

  function load(onload, fail) {
    const onerror = (error) => ((loading = null), fail(error));
    const src = turnback.compat.GRID_SCRIPT;
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  }

  (window.turnback ??= {}).loadGrid = () => (loading ??= new Promise(load));
})();
