import { setFlagsFromString } from "node:v8";

let isOn = !process.versions.node.startsWith("20.");

/**
 * Call before the kernels first run: without relaxed SIMD, models would differ from the window's.
 * On Node 20 it sets a flag of V8 for the whole process. Later versions have it already.
 */
export function useRelaxedSimd(): void {
  if (!isOn) setFlagsFromString("--experimental-wasm-relaxed-simd");
  isOn = true;
}
