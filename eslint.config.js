import js from "@eslint/js";
import vue from "eslint-plugin-vue";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const ASSEMBLY = "core/**/kernels/assembly/**";

export default defineConfig(
  { ignores: ["dist", "release", ".cache", "**/generated", "test/fixtures"] },
  js.configs.recommended,
  typescript.configs.recommended,
  vue.configs["flat/essential"],
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: "error",
      "max-lines": ["error", { max: 400, skipBlankLines: true }],
      "no-restricted-syntax": [
        "error",
        {
          selector:
            "ImportDeclaration[importKind='value'][source.value='zod'] > ImportSpecifier[imported.name='z']",
          message:
            'Write `import * as z from "zod"`, which leaves the unused parts out of bundles.',
        },
      ],
      "vue/multi-word-component-names": "off",
      "vue/no-v-html": "error", // users' text stays text
    },
  },
  {
    files: ["**/*.vue"],
    languageOptions: { parserOptions: { parser: typescript.parser } },
  },
  {
    files: ["{core,main,renderer}/**/*.{ts,vue}"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    files: ["{core,main}/**/*.ts"],
    ignores: [ASSEMBLY],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-unsafe-assignment": "error",
      "@typescript-eslint/no-unsafe-return": "error",
    },
  },
  // AssemblyScript's integer literals are exact to 64 bits.
  { files: [ASSEMBLY], rules: { "no-loss-of-precision": "off" } },
  {
    files: ["core/**/*.ts"],
    rules: {
      "no-restricted-globals": ["error", "process", "Buffer", "window", "document", "fetch"],
      "no-restricted-properties": [
        "error",
        { object: "Math", property: "random", message: "Take a Random: runs are deterministic." },
      ],
    },
  },
);
