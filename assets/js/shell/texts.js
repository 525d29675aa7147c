// Fills many elements with text from one property, since each property that Dash sets takes several milliseconds.
(() => {
  "use strict";

  /**
   * A Dash component that shows nothing itself. See `texts` in dashboard/components/views.py.
   * @param {{ texts: Record<string, string> }} props By the id of the element.
   */
  function Texts({ texts }) {
    React.useLayoutEffect(() => {
      for (const [id, text] of Object.entries(texts)) {
        const element = document.getElementById(id);
        if (element && element.textContent !== text) element.textContent = text;
      }
    }, [texts]);
    return null;
  }

  Object.assign((window.turnback ??= {}), { Texts });
})();
