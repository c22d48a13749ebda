import { defineConfig } from "vitest/config";
import { throughEntriesInVite } from "./scripts/build/entries.js";

/** Generated cases by the hundred or thousand, many through a peer: too slow for the inner loop. */
const LONG_SEARCHES = [
  "test/core/**/twins.test.ts",
  "test/core/data/{formats,roundTrip}.test.ts",
  "test/core/export/{modelExport,pandasColumns}.test.ts",
  "test/core/export/sql/*.test.ts",
  "test/core/spiking/simulator.test.ts",
];

export default defineConfig({
  cacheDir: ".cache/vitest",
  plugins: [throughEntriesInVite],
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["test/{core,renderer}/**/*.test.ts"],
          exclude: LONG_SEARCHES,
        },
      },
      {
        extends: true,
        test: {
          name: "built",
          include: ["test/**/*.test.ts"],
          exclude: ["test/{core,renderer,e2e,release}/**"],
        },
      },
      { extends: true, test: { name: "search", include: LONG_SEARCHES } },
      {
        extends: true,
        test: {
          name: "window",
          include: ["test/e2e/**/*.test.ts"],
          testTimeout: 240_000,
          hookTimeout: 240_000,
          expect: { poll: { timeout: 30_000 } },
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
      {
        extends: true,
        test: {
          name: "release",
          include: ["test/release/**/*.test.ts"],
          testTimeout: 1_800_000,
          hookTimeout: 1_800_000,
          expect: { poll: { timeout: 60_000 } },
          fileParallelism: false,
          sequence: { groupOrder: 2 },
        },
      },
    ],
  },
});
