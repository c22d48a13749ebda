import { ipcMain, type IpcMainInvokeEvent, type WebContents } from "electron";
import * as z from "zod";
import { ReckonError, toNotice } from "../../core/base";
import { Cancelled, type JobPool } from "../jobs/pool";
import { CHANNELS } from "./channels";
import { mainCalls, type Reply, type Request, workCalls } from "./contract";
import type { Call, CheckedInputOf, OutputOf } from "./define";
import { allowReading } from "./grants";

export type MainHandlers<Calls extends Record<string, Call>> = {
  [Name in keyof Calls]: (
    input: CheckedInputOf<Calls[Name]>,
  ) => OutputOf<Calls[Name]> | Promise<OutputOf<Calls[Name]>>;
};

const named = { name: z.string() };
const inProcess = { process: z.string().max(100), task: z.int() };
const requestSchema: z.ZodType<Request> = z.discriminatedUnion("type", [
  z.object({ type: z.literal("call"), ...named, input: z.unknown() }),
  z.object({ type: z.literal("work"), ...named, ...inProcess, input: z.unknown() }),
  z.object({ type: z.literal("control"), ...named, ...inProcess, control: z.unknown() }),
  z.object({ type: z.literal("end"), process: inProcess.process }),
]);

/** The only way in from the window. Nothing passes that the contract does not describe. */
export function openGateway(
  page: WebContents,
  handlers: MainHandlers<typeof mainCalls>,
  jobs: () => JobPool,
): void {
  function answer(request: Request): unknown {
    switch (request.type) {
      case "call": {
        const input = check(lookUp(mainCalls, request.name).input, request.input);
        const handler = handlers[request.name as keyof typeof mainCalls];
        return (handler as (input: unknown) => unknown)(input);
      }
      case "work": {
        const input = check(lookUp(workCalls, request.name).input, request.input);
        return jobs().run(request.process, request.task, request.name, input);
      }
      case "control": {
        const control = check(lookUp(workCalls, request.name).control, request.control);
        return jobs().control(request.process, request.task, control);
      }
      case "end":
        return jobs().end(request.process);
    }
  }

  function checkSender(event: IpcMainInvokeEvent): void {
    if (event.senderFrame !== page.mainFrame) throw new Error("a message from an unknown frame");
  }

  ipcMain.handle(CHANNELS.request, async (event, request: unknown): Promise<Reply> => {
    try {
      checkSender(event);
      return { value: await answer(check(requestSchema, request)) };
    } catch (error) {
      if (error instanceof Cancelled) return { cancelled: true };
      if (!(error instanceof ReckonError)) console.error(error);
      return { fault: toNotice(error) };
    }
  });
  ipcMain.handle(CHANNELS.drop, (event, paths: unknown) => {
    checkSender(event);
    return check(z.array(z.string()), paths).map(allowReading);
  });
}

function lookUp(calls: Record<string, Call>, name: string): Call {
  if (!Object.hasOwn(calls, name)) throw new Error(`there is no call named ${name}`);
  return calls[name];
}

function check<Value>(schema: z.ZodType<Value>, value: unknown): Value {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0];
  throw new ReckonError(
    `The value of "${String(path.at(-1) ?? "input")}" cannot be used. ${message}.`,
  );
}
