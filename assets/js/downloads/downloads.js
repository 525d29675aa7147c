// Saves the train graph as SVG or PNG. This browser draws it, so the server needs none.
(() => {
  "use strict";

  async function savePicture({ figure, name }) {
    try {
      const href = await turnback.picture(figure, name.split(".").at(-1));
      Object.assign(document.createElement("a"), { href, download: name }).click();
    } catch {
      const children = "This browser could not draw the picture. Try another format.";
      window.dash_clientside.set_props("download-notice", { children });
    }
  }

  window.dash_clientside = { ...window.dash_clientside, downloads: { savePicture } };
})();
