// Watches a program, and every process and thread that it starts, for any use of a network.
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { onTestFinished } from "vitest";

const STRACE_OPTIONS =
  "-f -qq -s 0 --seccomp-bpf -e signal=none -e trace=socket,bind,connect,sendto,sendmsg,sendmmsg";

const quote = (word: string) => `'${word.replaceAll("'", "'\\''")}'`;

/** Writes a script at `path` that runs `command`, with any further arguments, under strace. */
export function watchSockets(path: string, command: string[]) {
  const log = `${path}.log`;
  const strace = ["strace", ...STRACE_OPTIONS.split(" "), "-o", log];
  writeFileSync(path, `#!/bin/sh\nexec ${[...strace, ...command].map(quote).join(" ")} "$@"\n`, {
    mode: 0o755,
  });
  return { executable: path, networkUse: () => networkUse(readFileSync(log, "utf8").split("\n")) };
}

/**
 * An attempt is any connection or datagram to an Internet address, loopback and name servers
 * included, any raw socket, and any call on a resolver's service. Listening ports, by which
 * Playwright drives the app, are counted apart.
 */
function networkUse(calls: string[]) {
  const find = (pattern: RegExp) => calls.filter((call) => pattern.test(call));
  return {
    listening: find(/ bind\(.*AF_INET/).length,
    attempts: [
      ...find(/ (connect|send\w+)\(.*(AF_INET|systemd\/resolve|avahi)/),
      ...find(/ socket\((AF_PACKET|AF_INET6?, SOCK_RAW)/),
    ],
  };
}

/** A server on loopback that lasts as long as the test, with the paths that it was asked for. */
export async function loopbackServer() {
  const asked: string[] = [];
  const server = createServer((request, response) => {
    asked.push(request.url!);
    response.setHeader("Connection", "close").end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const { port } = server.address() as AddressInfo;
  const url = `http://127.0.0.1:${port}`;
  /** The text of a plug-in that makes a request as it loads. */
  const plugin = `await fetch("${url}/plugin");\nexport const functions = { called: () => true };`;
  return { url, port, asked, plugin };
}
