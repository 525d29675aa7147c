// A table of text as one component. Dash takes seconds over a component for each of a few thousand cells.
(() => {
  "use strict";

  /** @param {{ id: string, table: { headings: string[], rows: string[][] } | null }} props */
  function TextTable({ id, table }) {
    const make = React.createElement;
    const head = make("tr", null, ...(table?.headings ?? []).map((text) => make("th", { scope: "col" }, text)));
    const rows = (table?.rows ?? []).map(([name, ...cells], key) =>
      make("tr", { key }, make("th", { scope: "row" }, name), ...cells.map((text) => make("td", null, text))),
    );
    return make("table", { id, className: "figures" }, make("thead", null, head), make("tbody", null, rows));
  }

  (window.turnback ??= {}).TextTable = TextTable;
})();
