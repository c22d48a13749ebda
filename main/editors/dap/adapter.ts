// The debug adapter: the window's debug session, in the protocol's terms.
import { realpathSync } from "node:fs";
import { basename, resolve } from "node:path";
import type { Readable, Writable } from "node:stream";
import {
  BreakpointEvent,
  DebugSession,
  InitializedEvent,
  OutputEvent,
  Response,
  TerminatedEvent,
} from "@vscode/debugadapter";
import type { DebugProtocol } from "@vscode/debugprotocol";
import { ReckonError, toNotice } from "../../../core/base";
import { type Direction, followBreakpoints, type Move } from "../../../core/rules";
import { wordNotice } from "../../cli/remedies";
import { readRulesFile } from "../../files/readRulesFile";
import { type Placed, placeBreakpoints } from "./breakpoints";
import { Debuggee, THREAD } from "./debuggee";
import type { Launch } from "./launch";

const CAPABILITIES: DebugProtocol.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsStepBack: true,
  supportsEvaluateForHovers: true,
  supportsExceptionInfoRequest: true,
  supportsTerminateRequest: true,
};

/** These end a long move at once, rather than wait for it. */
const INTERRUPTIONS = ["pause", "terminate", "disconnect"];

/** A file's breakpoints, with the text that they were set in. */
interface FileBreakpoints {
  source: string;
  all: (Placed & { id: number })[];
}

/** Gives a response's body. */
type Handler = (args: never) => object | void | Promise<object | void>;

export function start(input: Readable, output: Writable): void {
  new Adapter().start(input, output);
}

class Adapter extends DebugSession {
  private launched?: Debuggee;
  private isConfigured = false;
  private readonly files = new Map<string, FileBreakpoints>();
  private lastId = 0;
  /** Requests are answered in order, so those that follow a launch wait for it. */
  private queue = Promise.resolve();
  /** What a request does once it has been answered: a stop must follow its move's response. */
  private afterwards?: () => void | Promise<void>;

  private readonly handlers: Record<string, Handler> = {
    launch: (launch: Launch) => this.launch(launch),
    setBreakpoints: (args: DebugProtocol.SetBreakpointsArguments) => this.setBreakpoints(args),
    setExceptionBreakpoints: () => ({ breakpoints: [] }),
    configurationDone: () => {
      if (!this.isConfigured) this.afterwards = () => this.launched?.begin();
      this.isConfigured = true;
    },
    continue: () => this.move("continue", "forwards"),
    next: () => this.move("over", "forwards"),
    stepIn: () => this.move("into", "forwards"),
    stepOut: () => this.move("out", "forwards"),
    stepBack: () => this.move("over", "backwards"),
    reverseContinue: () => this.move("continue", "backwards"),
    // By its turn in the queue, it has ended the move before it.
    pause: () => this.launched?.setPaused(false),
    terminate: () => void (this.afterwards = () => this.sendEvent(new TerminatedEvent())),
    threads: () => ({
      threads: [{ id: THREAD, name: basename(this.launched?.loaded.program ?? "rules") }],
    }),
    stackTrace: ({ startFrame = 0, levels }: DebugProtocol.StackTraceArguments) => {
      const frames = this.debuggee.stack().map((frame) => ({
        ...frame,
        line: this.convertDebuggerLineToClient(frame.line),
        column: this.convertDebuggerColumnToClient(frame.column),
      }));
      const stackFrames = frames.slice(startFrame, levels ? startFrame + levels : undefined);
      return { stackFrames, totalFrames: frames.length };
    },
    scopes: ({ frameId }: DebugProtocol.ScopesArguments) => ({
      scopes: this.debuggee.scopes(frameId),
    }),
    variables: (args: DebugProtocol.VariablesArguments) => ({
      variables: this.debuggee.trees.list(args),
    }),
    evaluate: (args: DebugProtocol.EvaluateArguments) => this.debuggee.evaluate(args),
    exceptionInfo: () => {
      const { error } = this.debuggee.session.overview();
      if (!error) throw new ReckonError("The run has not failed.");
      return { exceptionId: error.code, description: wordNotice(error), breakMode: "always" };
    },
  };

  constructor() {
    super();
    this.setDebuggerLinesStartAt1(true);
    this.setDebuggerColumnsStartAt1(true);
  }

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    if (INTERRUPTIONS.includes(request.command)) this.launched?.setPaused(true);
    this.queue = this.queue.then(() => this.answer(request));
  }

  protected override initializeRequest(response: DebugProtocol.InitializeResponse): void {
    response.body = CAPABILITIES;
    this.sendResponse(response);
    this.sendEvent(new InitializedEvent());
  }

  private async answer(request: DebugProtocol.Request): Promise<void> {
    const { command } = request;
    const args = (request.arguments ?? {}) as object;
    // The library wants `pathFormat`, which the protocol lets an editor leave out.
    if (command === "initialize" || command === "disconnect")
      return super.dispatchRequest({ ...request, arguments: { pathFormat: "path", ...args } });
    const response: DebugProtocol.Response = new Response(request);
    this.afterwards = undefined;
    try {
      if (!Object.hasOwn(this.handlers, command))
        throw new ReckonError(`Reckon's debugger has no "${command}".`);
      response.body = await this.handlers[command](args as never);
    } catch (error) {
      const format = wordNotice(toNotice(error));
      return this.sendErrorResponse(response, { id: 1, format, showUser: command === "launch" });
    }
    this.sendResponse(response);
    await this.goOn();
  }

  /** A move can fail, when it records further rows. */
  private async goOn(): Promise<void> {
    try {
      await this.afterwards?.();
    } catch (error) {
      this.sendEvent(new OutputEvent(`${wordNotice(toNotice(error))}\n`, "stderr"));
      this.sendEvent(new TerminatedEvent());
    }
  }

  private get debuggee(): Debuggee {
    if (this.launched) return this.launched;
    throw new ReckonError("No ruleset has been launched.");
  }

  private move(move: Move, direction: Direction): object {
    const { debuggee } = this;
    this.afterwards = () => debuggee.move(move, direction);
    return { allThreadsContinued: true };
  }

  private async launch(launch: Launch): Promise<void> {
    const debuggee = await Debuggee.launch(launch, (event) => this.sendEvent(event));
    this.launched = debuggee;
    for (const path of this.files.keys()) {
      for (const breakpoint of this.activate(path).filter(({ verified }) => !verified))
        this.sendEvent(new BreakpointEvent("changed", breakpoint));
    }
    if (this.isConfigured) this.afterwards = () => debuggee.begin();
  }

  private async setBreakpoints(args: DebugProtocol.SetBreakpointsArguments): Promise<object> {
    const path = resolve(args.source.path ?? "");
    const given = args.breakpoints ?? args.lines?.map((line) => ({ line })) ?? [];
    const wanted = given.map((each) => ({
      ...each,
      line: this.convertClientLineToDebugger(each.line),
    }));
    const source = wanted.length > 0 ? await readRulesFile(path) : "";
    const all = placeBreakpoints(source, wanted).map((each) => ({ ...each, id: ++this.lastId }));
    this.files.set(path, { source, all });
    return { breakpoints: this.activate(path) };
  }

  /** Gives the session a file's breakpoints, if it runs that file, and says how each stands. */
  private activate(path: string): DebugProtocol.Breakpoint[] {
    const { source, all } = this.files.get(path)!;
    const faults = new Map(all.map(({ id, fault }) => [id, fault]));
    const { launched } = this;
    if (launched && !isSameFile(path, launched.loaded.program)) {
      for (const { id } of all) faults.set(id, "This is not the ruleset that was launched.");
    } else if (launched && !launched.launch.noDebug) {
      const recorded = launched.loaded.request.source;
      const stops = all.flatMap((each) => each.stops);
      const ids = (launched.breakpointIds = all.flatMap(({ id, stops }) => stops.map(() => id)));
      // The file may have been edited since the launch.
      launched.session
        .setBreakpoints(source === recorded ? stops : followBreakpoints(stops, source, recorded))
        .forEach((fault, at) => fault && faults.set(ids[at], fault));
    }
    return all.map(({ id, line }) => ({
      id,
      verified: !faults.get(id),
      message: faults.get(id),
      line: this.convertDebuggerLineToClient(line),
    }));
  }
}

function isSameFile(one: string, other: string): boolean {
  try {
    return one === other || realpathSync.native(one) === realpathSync.native(other);
  } catch {
    return false;
  }
}
