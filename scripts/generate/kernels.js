import { join } from "node:path";
import { ROOT } from "../setup/paths.js";

const NETWORK = "core/learning/kinds/network/kernels/assembly";
const CELLS = "core/learning/kernels/assembly";
const TREES = "core/learning/kinds/trees/kernels/assembly";
const DELIMITED = "core/data/formats/delimited/kernels/assembly";
const SHARED_MEMORY = "--importMemory --sharedMemory --noExportMemory --maximumMemory 65536";

export const inputs = [NETWORK, CELLS, TREES, DELIMITED];

/** The network has two builds: with fused multiply-add, and for hosts without relaxed SIMD. */
export async function generate() {
  const relaxed = await compile(NETWORK, "simd,threads,relaxed-simd");
  const plain = await compile(NETWORK, "simd,threads");
  const cells = await compile(CELLS, "simd");
  const trees = await compile(TREES, "simd,threads");
  const delimited = await compile(DELIMITED, "simd");
  return {
    "core/data/formats/delimited/generated/build.ts": `export const BUILD: string = "${delimited}";\n`,
    "core/learning/kinds/trees/generated/build.ts": `export const BUILD: string = "${trees}";\n`,
    "core/learning/generated/cellsBuild.ts": `export const BUILD: string = "${cells}";\n`,
    "core/learning/generated/kernelBuilds.ts":
      `export const RELAXED_BUILD: string = "${relaxed}";\n` +
      `export const PLAIN_BUILD: string = "${plain}";\n`,
  };
}

/** @param {string} sources @param {string} features @returns {Promise<string>} The module in base 64. */
async function compile(sources, features) {
  const { default: asc } = await import("assemblyscript/asc");
  const { default: binaryen } = await import("assemblyscript/binaryen");
  // Node 20 does not inline WebAssembly, and a call spills every vector register.
  binaryen.setAlwaysInlineMaxSize(120);
  let binary = "";
  const { error, stderr } = await asc.main(
    [
      [join(ROOT, sources, "exports.ts"), "--outFile", "kernels.wasm", "-O3", "--noAssert"],
      ["--runtime", "stub", "--enable", features, "--initialMemory", "1"],
      features.includes("threads") ? SHARED_MEMORY.split(" ") : [],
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
