import js from "@eslint/js";
import globals from "globals";

import types from "./tsconfig.json" with { type: "json" };

// Scripts that are older than these checks are listed once, in tsconfig.json. Never add one to that list.
const unchecked = types.exclude.map((path) => path.replace("../../", ""));

export default [
  { ignores: unchecked },
  {
    ...js.configs.recommended,
    files: ["assets/js/**/*.js"],
    languageOptions: {
      sourceType: "script",
      globals: {
        ...globals.browser,
        turnback: "readonly",
        dash_clientside: "readonly", dash_component_api: "readonly",
        dash_mantine_components: "readonly",
        Plotly: "readonly",
        React: "readonly",
      },
    },
  },
];
