import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

const COMPILER = ["^typescript$", "^@typia/core"];
const LATER_STAGES = ["/history/", "/project/", "/hosts/"];

/** Imports run one way: see docs/architecture.md. A later entry replaces an earlier one. */
const LAYERS = {
  "src/**": [...COMPILER, "^node:", "^fast-check$", "/testing/", "/transformer/", "/cli/"],
  "src/testing/**": [...COMPILER, "^node:", "/transformer/", "/cli/"],
  "transformer/**": ["/cli/"],
  "transformer/ir/**": [...COMPILER, "^node:", "^\\.\\./"],
  "transformer/read/**": ["/cli/", "/plan/", "/emit/", ...LATER_STAGES],
  "transformer/plan/**": [...COMPILER, "^node:", "/cli/", "/read/", "/emit/", ...LATER_STAGES],
  "transformer/emit/**": [...COMPILER, "^node:", "/cli/", "/read/", ...LATER_STAGES],
  // Examples and benchmarks use the package as users do.
  "{examples,bench}/**": ["\\.\\./\\.\\./(dist|src|transformer|cli)/"],
};

const layers = Object.entries(LAYERS).map(([files, forbidden]) => ({
  files: [`${files}/*.{ts,mjs}`],
  rules: {
    "no-restricted-imports": [
      "error",
      { patterns: forbidden.map((regex) => ({ regex, message: "See docs/architecture.md." })) },
    ],
  },
}));

export default defineConfig(
  { ignores: ["**/dist/", "**/*.instar.ts", ".scratch/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  layers,
  {
    languageOptions: { globals: globals.node },
    rules: {
      // A rest pattern is how a step removes a field.
      "@typescript-eslint/no-unused-vars": [
        "error",
        { ignoreRestSiblings: true, argsIgnorePattern: "^_", varsIgnorePattern: "^_[A-Z]" },
      ],
    },
  },
  {
    files: ["src/**/*.ts", "transformer/**/*.ts", "cli/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/consistent-type-imports": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
);
