// Answers SMT-LIB commands. Only Z3's WebAssembly and its loader are used, none of its wrappers.
import { createRequire } from "node:module";
import { parentPort } from "node:worker_threads";
import type { Z3Request } from "./session";

interface Z3Module {
  HEAPU8: Uint8Array;
  ccall(name: string, gives: "string", takes: "number"[], args: number[]): string;
  _malloc(bytes: number): number;
  _free(address: number): void;
  _Z3_mk_config(): number;
  _Z3_mk_context(config: number): number;
  _Z3_del_context(context: number): void;
  _set_noop_error_handler(context: number): void;
}

const load = createRequire(import.meta.url)("z3-solver/build/z3-built.js") as (
  options: object,
) => Promise<Z3Module>;
const silent = (): void => {};
const z3 = await load({ print: silent, printErr: silent });
const config = z3._Z3_mk_config();
let context = 0;

function renew(): string {
  if (context) z3._Z3_del_context(context);
  context = z3._Z3_mk_context(config);
  z3._set_noop_error_handler(context);
  // The first time limit starts Z3's timer thread, which no question should wait for.
  return run("(set-option :timeout 60000)(push)(check-sat)(reset)");
}

function run(commands: string): string {
  const bytes = Buffer.from(`${commands}\0`);
  const address = z3._malloc(bytes.length) >>> 0;
  z3.HEAPU8.set(bytes, address);
  const printed = z3.ccall(
    "Z3_eval_smtlib2_string",
    "string",
    ["number", "number"],
    [context, address],
  );
  z3._free(address);
  return printed;
}

parentPort!.on("message", (request: Z3Request) => {
  parentPort!.postMessage(request === null ? renew() : run(request));
});
