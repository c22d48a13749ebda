import { PLAIN_BUILD, RELAXED_BUILD } from "../../../generated/kernelBuilds";

export const ACTIVATION_CODES = { relu: 0, tanh: 1, logistic: 2, linear: 3 };
export const LOSS_CODES = { softmax: 0, binary: 1, squared: 2, pairwise: 3 };
export type Loss = keyof typeof LOSS_CODES;

/** A byte's position in the kernels' memory. */
export type Address = number;

/** The functions of assembly/, where each is documented. */
export interface Kernels {
  networkSize(layerCount: number): number;
  addLayer(network: Address, ...fields: number[]): void;
  setParameters(network: Address, ...arrays: Address[]): void;
  setExamples(network: Address, ...arrays: Address[]): void;
  setLoss(network: Address, loss: number, tolerance: number): void;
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
  adamUpdate(network: Address, layer: number, first: number, end: number, rows: number): void;
  learnOnline(network: Address, order: Address, rows: number): number;
  average(averages: Address, values: Address, size: number, share: number): void;
  flush(start: Address, size: number, least: number): void;
}

let compiled: WebAssembly.Module | undefined;

/** The kernels at work on `memory`, in the fastest build that this host runs. */
export function loadKernels(memory: WebAssembly.Memory): Kernels {
  if (!compiled) {
    const relaxed = decode(RELAXED_BUILD);
    compiled = new WebAssembly.Module(
      WebAssembly.validate(relaxed) ? relaxed : decode(PLAIN_BUILD),
    );
  }
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}
