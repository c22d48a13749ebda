/**
 * The host's versions of the hottest kernels, with fused multiply-adds. Each is bound to the memory
 * that a view starts, and then finds its arguments in `call`, after two words of its own.
 */
export type NativeKernels = Record<
  "multiply" | "adam" | "updateAndSum",
  (memory: Uint8Array, call: Int32Array) => () => void
>;

let native: NativeKernels | undefined;

/** Kernels that this thread loads from now on hand their large layers to the host. */
export function useNativeKernels(kernels: NativeKernels | undefined): void {
  native = kernels;
}

export const nativeKernels = (): NativeKernels | undefined => native;
