import { join } from "node:path";
import { ROOT } from "../setup/paths.js";

const SOURCES = "core/learning/kinds/network/kernels/assembly";

export const inputs = [SOURCES];

/** The kernels in two builds: with fused multiply-add, and for hosts without relaxed SIMD. */
export async function generate() {
  const relaxed = await compile("simd,threads,relaxed-simd");
  const plain = await compile("simd,threads");
  return {
    "core/learning/generated/kernelBuilds.ts":
      `export const RELAXED_BUILD: string = "${relaxed}";\n` +
      `export const PLAIN_BUILD: string = "${plain}";\n`,
  };
}

/** @param {string} features @returns {Promise<string>} The module in base 64. */
async function compile(features) {
  const { default: asc } = await import("assemblyscript/asc");
  const { default: binaryen } = await import("assemblyscript/binaryen");
  // Node 20 does not inline WebAssembly, and a call spills every vector register.
  binaryen.setAlwaysInlineMaxSize(120);
  let binary = "";
  const { error, stderr } = await asc.main(
    [
      [join(ROOT, SOURCES, "exports.ts"), "--outFile", "kernels.wasm", "-O3", "--noAssert"],
      ["--runtime", "stub", "--enable", features, "--importMemory", "--sharedMemory"],
      ["--noExportMemory", "--initialMemory", "1", "--maximumMemory", "65536"],
      ["--disableWarning", "112", "--disableWarning", "201"],
    ].flat(),
    {
      writeFile(name, contents) {
        if (name.endsWith(".wasm")) binary = Buffer.from(contents).toString("base64");
      },
    },
  );
  if (error) throw new Error(`The kernels did not compile:\n${stderr.toString()}`);
  return binary;
}
