import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type NativeKernels, useNativeKernels } from "../../core/learning";
import type { NetworkModel } from "../../core/learning/kinds/network/layers";
import type { TrainingSettings } from "../../core/learning/training/settings";
import { train } from "../../core/usecases/train";
import { loadNative } from "../../main/threads/fastKernels";
import { numberTable } from "../support/networks";
import { lacks } from "../support/peers";

const versions = loadNative(pathToFileURL("dist/node/").href);

it("does without native kernels that were not built", () => {
  expect(loadNative(import.meta.url)).toEqual([]);
});

describe.skipIf(process.platform !== "linux" || process.arch !== "x64" || lacks("cc"))(
  "the native kernels",
  () => {
    const between = (min: number, max: number) => fc.integer({ min, max });
    const common = {
      hidden: fc.array(between(9, 75), { minLength: 1, maxLength: 2 }),
      activation: fc.constantFrom("relu", "tanh", "logistic"),
      decay: fc.constantFrom(0, 0.001),
    };
    const adam = fc.record({
      ...common,
      algorithm: fc.constant("adam"),
      batch: between(20, 70),
      embedding: fc.constantFrom(0, 0, 2),
    });
    const settings = {
      multiply: adam,
      adam,
      updateAndSum: fc.record({
        ...common,
        algorithm: fc.constant("backprop"),
        rate: fc.constant(0.01),
        momentum: fc.constantFrom(0, 0.7),
      }),
    };

    it("hold a removed connection at 0, as WebAssembly does", async () => {
      const table = numberTable(101, 120, 3);
      const common = { epochs: 2, patience: 0, holdout: 0 };
      const first = { ...common, algorithm: "adam", hidden: [70], embedding: 0 };
      const from = (await train({ table, settings: first })).model as NetworkModel;
      from.layers[0].weights[69][100] = 0;
      from.layers[0].removed = [[69, 100]];
      const models: NetworkModel[] = [];
      for (const kernels of [undefined, ...versions]) {
        useNativeKernels(kernels);
        models.push((await train({ table, settings: common, from })).model as NetworkModel);
      }
      expect(models.map(({ layers }) => layers[0].weights[69][100])).toEqual(models.map(() => 0));
      expect(new Set(models.map((model) => JSON.stringify(model))).size).toBe(1);
    });

    it.each(["multiply", "adam", "updateAndSum"] as const)(
      "give the model that WebAssembly gives, by %s",
      async (name) => {
        expect(versions.length).toBeGreaterThan(0);
        let calls = 0;
        const property = fc.asyncProperty(
          between(80, 150),
          between(2, 20),
          settings[name] as fc.Arbitrary<TrainingSettings>,
          async (inputs, classes, own) => {
            const table = numberTable(101, inputs, classes);
            const modelBy = async (kernels?: NativeKernels) => {
              useNativeKernels(kernels);
              const all = { ...own, epochs: 2, patience: 0, holdout: 0 };
              return JSON.stringify((await train({ table, settings: all })).model);
            };
            const expected = await modelBy();
            for (const version of versions) {
              const counted: NativeKernels[typeof name] = (...given) => {
                const run = version[name](...given);
                return () => (calls++, run());
              };
              expect((await modelBy({ ...version, [name]: counted })) === expected).toBe(true);
            }
          },
        );
        await fc.assert(property, { seed: name.length, numRuns: 12 });
        expect(calls).toBeGreaterThan(0);
      },
    );
  },
);
