// What a browser tab keeps over a reload. With storage full or forbidden, the work goes on and nothing is kept.
(() => {
  "use strict";

  function withStorage(use) {
    try {
      return use(sessionStorage);
    } catch {
      return null;
    }
  }

  (window.turnback ??= {}).kept = {
    read: (name) => withStorage((storage) => JSON.parse(storage.getItem(name))),
    write: (name, value) => withStorage((storage) => storage.setItem(name, JSON.stringify(value))),
  };
})();
