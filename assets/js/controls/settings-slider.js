// Mantine's slider, joined straight to the scenario: by way of Dash, a move would take several frames to arrive.
(() => {
  "use strict";

  /**
   * A Dash component. See `slider` in dashboard/components/controls/settings.py.
   * @param {{ path: string, max: number }} props
   */
  function Slider({ path, ...props }) {
    const { watch, position, move } = turnback.settings;
    const setting = React.useSyncExternalStore(watch, () => position(path));
    // No service lies beyond the longest headway.
    const value = setting === "none" ? props.max : setting === "" ? null : setting;
    return React.createElement(dash_mantine_components.Slider, {
      ...props,
      value,
      // In its other mode, the thumb stands still until it is let go.
      updatemode: "drag",
      // It also reports a value that it was given, which is no move.
      setProps: (/** @type {{ value: number }} */ moved) => moved.value !== value && move(path, moved.value),
    });
  }

  Object.assign((window.turnback ??= {}), { Slider });
})();
