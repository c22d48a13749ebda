// What `reckon lsp` and `reckon dap` start, from the command or from the app.
import { Writable } from "node:stream";

export type Protocol = "lsp" | "dap";

/** Speaks a protocol on standard input and output. The process ends when the editor leaves. */
export async function serve(protocol: Protocol): Promise<never> {
  const start =
    protocol === "lsp"
      ? (await import("./lsp/server")).start
      : (await import("./dap/adapter")).start;
  start(process.stdin, takeOutput());
  return new Promise(() => {});
}

/** Standard output, for the protocol alone: what a plug-in logs goes to standard error. */
function takeOutput(): Writable {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  return new Writable({ write: (bytes: Buffer, _encoding, done) => void write(bytes, done) });
}
