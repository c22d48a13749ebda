import { createBirpc } from "birpc";
import type { MessageEvent, MessagePortMain } from "electron";
import { type Notice, ReckonError, toNotice } from "../../core/base";

/** An interface as another process sees it. */
export type Remote<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

export interface Channel {
  post(message: unknown): void;
  listen(receive: (message: unknown) => void): void;
}

export interface Connection<Methods> {
  remote: Remote<Methods>;
  /** Fails the calls that are waiting for an answer. */
  close(error: Error): void;
}

/** Serves `local` over `channel` and calls the other side. A `ReckonError` arrives as one. */
export function connect<Methods>(channel: Channel, local: object = {}): Connection<Methods> {
  const rpc = createBirpc(local, {
    post: (message) => channel.post(message),
    on: (receive) => channel.listen(receive),
    timeout: -1,
    bind: "functions",
    serialize: (message: { e?: unknown }) => {
      if (message.e === undefined) return message;
      if (!(message.e instanceof ReckonError)) console.error(message.e);
      return { ...message, e: toNotice(message.e) };
    },
    deserialize: (message: { e?: Notice }) =>
      message.e ? { ...message, e: ReckonError.from(message.e) } : message,
  });
  return { remote: rpc as unknown as Remote<Methods>, close: (error) => rpc.$close(error) };
}

/** A message port, or a utility process's link to main. */
interface Port {
  postMessage(message: unknown): void;
  on(event: "message", receive: (event: MessageEvent) => void): unknown;
}

/** A message that carries a port is not a call: it goes to `onPort`. */
export function portChannel(
  port: Port,
  onPort?: (port: MessagePortMain, label: unknown) => void,
): Channel {
  return {
    post: (message) => port.postMessage(message),
    listen: (receive) =>
      port.on("message", ({ data, ports }) =>
        ports.length > 0 ? onPort?.(ports[0], data) : receive(data),
      ),
  };
}
