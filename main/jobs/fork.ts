import { fileURLToPath } from "node:url";
import { type UtilityProcess, utilityProcess } from "electron";
import { connect, type Connection } from "../ipc/rpc";

export interface Forked<Methods> extends Connection<Methods> {
  child: UtilityProcess;
  kill(): void;
}

/** Starts `NAME.worker.js` in a utility process, which may call `local`. */
export function forkWorker<Methods>(name: string, local: object): Forked<Methods> {
  const script = fileURLToPath(new URL(`./${name}.worker.js`, import.meta.url));
  const child = utilityProcess.fork(script, [], { serviceName: `Reckon ${name}` });
  const connection = connect<Methods>(
    {
      post: (message) => child.postMessage(message),
      listen: (receive) => child.on("message", receive),
    },
    local,
  );
  // A process has no id to be killed by until it has started.
  const kill = (): void => void (child.kill() || child.once("spawn", () => child.kill()));
  return { ...connection, child, kill };
}
