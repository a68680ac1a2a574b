// ESLint runs from the repository's root, and the patterns start there.
import js from "@eslint/js";
import stylistic from "@stylistic/eslint-plugin";
import globals from "globals";

export default [
  { ignores: ["**/bin/", "**/obj/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    plugins: { stylistic },
    rules: { "stylistic/max-len": ["error", { code: 120 }] },
  },
  { files: ["**/cabinet.js"], languageOptions: { sourceType: "script" } },
];
