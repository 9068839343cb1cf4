import js from "@eslint/js";
import globals from "globals";

export default [
  // The report's scripts are joined into one before they run.
  { ignores: ["target/", ".venv/", "crates/cli/src/report/"] },
  js.configs.recommended,
  {
    languageOptions: {
      globals: {
        ...globals.browser,
        ...globals.audioWorklet,
        MediaStreamTrackProcessor: "readonly",
      },
    },
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Users' text must stay text.",
        })),
      ],
    },
  },
];
