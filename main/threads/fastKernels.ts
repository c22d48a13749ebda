import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { type NativeKernels, useNativeKernels } from "../../core/learning";

let isOn = false;

/**
 * Call on each thread before the kernels first run: without relaxed SIMD, models would differ from
 * the window's. On Node 20 it sets a flag of V8 for the whole process. Later versions have it already.
 */
export function useFastKernels(): void {
  if (isOn) return;
  isOn = true;
  if (process.versions.node.startsWith("20."))
    setFlagsFromString("--experimental-wasm-relaxed-simd");
  if (process.env.RECKON_NATIVE !== "0") useNativeKernels(loadNative(import.meta.url).at(-1));
}

/** The versions of kernels.c that this processor runs, the fastest last. None, if it was not built `beside` this. */
export function loadNative(beside: string): NativeKernels[] {
  const addon: { exports: Partial<Record<string, NativeKernels["multiply"]>> } = {
    exports: {},
  };
  try {
    const name = `kernels-${process.platform}-${process.arch}.node`;
    process.dlopen(addon, fileURLToPath(new URL(name, beside)));
  } catch {
    // WebAssembly does the same work.
  }
  return ["", "Wide"].flatMap((width) => {
    const { [`multiply${width}`]: multiply, [`adam${width}`]: adam, updateAndSum } = addon.exports;
    return multiply && adam && updateAndSum ? [{ multiply, adam, updateAndSum }] : [];
  });
}
