import { toRaw } from "vue";
import { ReckonError } from "../../core/base";
import type { Bridge, MainCalls, Request, WindowEvent } from "../../main/ipc/contract";
import type { InputOf, OutputOf } from "../../main/ipc/define";
import type { ChosenFile } from "../../main/ipc/grants";

const bridge = (window as unknown as { reckon: Bridge }).reckon;

/** How a call ends that the user cancelled. It is never shown as an error. */
export class Cancelled extends Error {}

/** Makes a quick call. A failure is thrown as a `ReckonError`. */
export function call<Name extends keyof MainCalls>(
  name: Name,
  input: InputOf<MainCalls[Name]>,
): Promise<OutputOf<MainCalls[Name]>> {
  return request({ type: "call", name, input }) as Promise<OutputOf<MainCalls[Name]>>;
}

export async function request(message: Request): Promise<unknown> {
  const reply = await bridge.request(withoutProxies(message) as Request);
  if ("fault" in reply) throw ReckonError.from(reply.fault);
  if ("cancelled" in reply) throw new Cancelled();
  return reply.value;
}

export function acceptDrop(files: File[]): Promise<ChosenFile[]> {
  return bridge.acceptDrop(files);
}

const listeners = new Set<(event: WindowEvent) => void>();
bridge.listen((event) => listeners.forEach((listener) => listener(event)));

/** Returns a function that stops listening. */
export function onEvent<Type extends WindowEvent["type"]>(
  type: Type,
  handle: (event: Extract<WindowEvent, { type: Type }>) => void,
): () => void {
  const listener = (event: WindowEvent): void => {
    if (event.type === type) handle(event as Extract<WindowEvent, { type: Type }>);
  };
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Vue's reactive proxies cannot be sent to another process. */
function withoutProxies(value: unknown): unknown {
  const raw = toRaw(value);
  if (typeof raw !== "object" || raw === null || ArrayBuffer.isView(raw)) return raw;
  if (Array.isArray(raw)) return raw.map(withoutProxies);
  const entries = Object.entries(raw).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, withoutProxies(item)]));
}

type PlainJson = InputOf<MainCalls["items.save"]>["body"];

/** A copy that can be sent and stored: it has no reactive proxies, and no undefined values. */
export function plainCopy<Value extends object>(value: Value): Value & PlainJson {
  return JSON.parse(JSON.stringify(value)) as Value & PlainJson;
}
