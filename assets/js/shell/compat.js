// What the scripts use of Dash's private parts. See dashboard/compat.py.
(window.turnback ??= {}).compat = {
  // Where Dash serves the grid's script, whose tag is left out of the page.
  GRID_SCRIPT: "/_dash-component-suites/dash_ag_grid/dash_ag_grid.min.js",
  // Properties that have Dash render a child with what callbacks have set since it was laid out.
  NOT_NEW: { _newRender: 0 },
};
