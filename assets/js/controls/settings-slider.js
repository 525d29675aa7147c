// Mantine's slider, joined straight to the scenario: by way of Dash, a move would take several frames to arrive.
(() => {
  "use strict";

  /**
   * A Dash component. See `slider` in dashboard/components/controls/settings.py.
   * @param {{ path: string }} props
   */
  function Slider({ path, ...props }) {
    const { watch, position, move } = turnback.settings;
    const value = React.useSyncExternalStore(watch, () => position(path));
    return React.createElement(dash_mantine_components.Slider, {
      ...props,
      value: value === "" ? null : value,
      // In its other mode, the thumb stands still until it is let go.
      updatemode: "drag",
      setProps: (/** @type {{ value: number }} */ moved) => move(path, moved.value),
    });
  }

  Object.assign((window.turnback ??= {}), { Slider });
})();
