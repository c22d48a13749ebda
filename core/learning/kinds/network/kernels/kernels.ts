import { PLAIN_BUILD, RELAXED_BUILD } from "../../../generated/kernelBuilds";
import { type Address, fromBase64 } from "../../../kernels/arena";
import { type NativeKernels, nativeKernels } from "../../../kernels/native";

export const ACTIVATION_CODES = { relu: 0, tanh: 1, logistic: 2, linear: 3 };
export const LOSS_CODES = { softmax: 0, binary: 1, squared: 2, pairwise: 3 };
export type Loss = keyof typeof LOSS_CODES;

/** The functions of assembly/, where each is documented. */
export interface Kernels {
  networkSize(layerCount: number): number;
  addLayer(network: Address, ...fields: number[]): void;
  setParameters(network: Address, ...arrays: Address[]): void;
  lookupsSize(count: number): number;
  setLookups(network: Address, lookups: Address, inputErrors: Address): void;
  addLookup(network: Address, ...fields: number[]): void;
  setRestraint(network: Address, shrink: number, fade: number, rowPenalty: number): void;
  setDropout(network: Address, dropout: number, noise: number): void;
  setExamples(network: Address, inputPitch: number, ...arrays: Address[]): void;
  setLoss(network: Address, loss: number, tolerance: number, mean: number, most: number): void;
  setStep(
    network: Address,
    rate: number,
    decay: number,
    momentum: number,
    epsilon: number,
    averaging: number,
  ): void;
  forward(network: Address, weights: Address, order: Address, first: number, rows: number): void;
  backward(network: Address, first: number, rows: number): void;
  transpose(network: Address, layer: number, first: number, end: number): void;
  adamUpdate(
    network: Address,
    order: Address,
    layer: number,
    first: number,
    end: number,
    rows: number,
  ): void;
  updateLookups(network: Address, order: Address, first: number, end: number, rows: number): void;
  learnOnline(network: Address, order: Address, rows: number): number;
  average(averages: Address, values: Address, size: number, share: number): void;
  areFinite(start: Address, size: number): number;
  copy(to: Address, from: Address, size: number): void;
  flush(start: Address, size: number, least: number): void;
}

let compiled: { module: WebAssembly.Module; isFused: boolean } | undefined;

/** The kernels at work on `memory`, in the fastest build that this host runs. */
export function loadKernels(memory: WebAssembly.Memory): Kernels {
  if (!compiled) {
    const relaxed = fromBase64(RELAXED_BUILD);
    const isFused = WebAssembly.validate(relaxed);
    const module = new WebAssembly.Module(isFused ? relaxed : fromBase64(PLAIN_BUILD));
    compiled = { module, isFused };
  }
  const native = nativeKernels();
  const call = new Int32Array(new ArrayBuffer(128));
  const bind = (name: keyof NativeKernels) => {
    const run = native?.[name](new Uint8Array(memory.buffer, 0, 1), call);
    return (...fields: number[]): void => {
      for (let at = 0; at < fields.length; at++) call[2 + at] = fields[at];
      run?.();
    };
  };
  const { exports } = new WebAssembly.Instance(compiled.module, {
    env: { memory },
    native: {
      hasNative: Number(compiled.isFused && !!native),
      multiplyNatively: bind("multiply"),
      adamNatively: bind("adam"),
      updateAndSumNatively: bind("updateAndSum"),
    },
  });
  return exports as unknown as Kernels;
}
