import { ReckonError, refuseUnknown, suggestName } from "../../base";
import { reaches } from "../definition/wiringSchema";
import { type AgentEvent, createEvent } from "./event";
import { Mailbox } from "./mailbox";

/** What a name on the bus answers to. The bus waits for a promise before the next queued event. */
export interface Listener {
  /** Gets the events that name no action. */
  handle?(event: AgentEvent): unknown;
  /** All that an event can call, by name. An action's result is a transaction's reply. */
  actions?: Readonly<Record<string, (argument: unknown, event: AgentEvent) => unknown>>;
}

export interface EventBusOptions {
  /** Gets what a listener threw. The other listeners go on. */
  onError(error: unknown, listener: string): void;
  /** How many events each listener's queue holds. 64 by default. */
  capacity?: number;
}

/** Makes `to` hear what `from` sends. */
export interface Connection {
  from: string;
  to: string;
  /** Everything that passes along it is synchronous. */
  synchronous?: boolean;
  /** It carries only the events that are addressed to its listener. */
  addressedOnly?: boolean;
}

interface Member {
  listener: Listener;
  mailbox: Mailbox;
  isBeingCalled: boolean;
}

/** Carries events between named listeners. None is dropped: a full queue makes its sender wait. */
export class EventBus {
  private readonly members = new Map<string, Member>();
  private readonly connections: Connection[] = [];
  private readonly onError: EventBusOptions["onError"];
  private readonly capacity: number;

  constructor(options: EventBusOptions) {
    if (typeof options?.onError !== "function")
      throw new ReckonError('A bus needs the option "onError", to report what a listener throws.');
    refuseUnknown(options, ["onError", "capacity"]);
    const { onError, capacity = 64 } = options;
    if (!(capacity >= 1)) throw new ReckonError("A queue's capacity must be 1 or more.");
    this.onError = onError;
    this.capacity = capacity;
  }

  /** Gives a listener a name of its own. One that only sends needs just the name. */
  add(name: string, listener: Listener = {}): void {
    if (this.members.has(name)) throw new ReckonError(`There is a listener "${name}" already.`);
    this.members.set(name, { listener, mailbox: new Mailbox(this.capacity), isBeingCalled: false });
  }

  /** Throws if a name is unknown, or if synchronous connections would form a cycle. */
  connect(connection: Connection): void {
    const { from, to, synchronous } = connection;
    for (const name of [from, to]) this.member(name);
    const calls = this.connections.filter((other) => other.synchronous);
    if (synchronous && reaches(calls, to, from)) throw cycleError(from, to);
    this.connections.push(connection);
  }

  /**
   * To the listener `to`, or else to all that the source is connected to. Resolves when each has
   * queued the event or, if it is synchronous, handled it.
   */
  async send(event: AgentEvent, to?: string): Promise<void> {
    const routes =
      to === undefined
        ? this.connections.filter(
            ({ from, addressedOnly }) => from === event.source && !addressedOnly,
          )
        : [{ to, synchronous: false }];
    await Promise.all(
      routes.map(async (route) => {
        if (event.synchronous || route.synchronous) return this.call(route.to, event);
        const sender = this.members.get(event.source)?.mailbox;
        return this.member(route.to).mailbox.post(() => this.deliver(route.to, event), sender);
      }),
    );
  }

  /** Resolves when every queue is empty and every queued event has been handled. */
  async idle(): Promise<void> {
    for (;;) {
      const busy = [...this.members.values()].find(({ mailbox }) => mailbox.draining);
      if (!busy) return;
      await busy.mailbox.draining;
    }
  }

  private call(name: string, event: AgentEvent): Promise<void> | void {
    const member = this.member(name);
    if (member.isBeingCalled) return this.onError(cycleError(event.source, name), name);
    member.isBeingCalled = true;
    const handled = this.deliver(name, event);
    member.isBeingCalled = false;
    return handled;
  }

  private async deliver(name: string, event: AgentEvent): Promise<void> {
    const { listener } = this.member(name);
    try {
      if (event.action === undefined) return void (await listener.handle?.(event));
      const { actions = {} } = listener;
      if (!Object.hasOwn(actions, event.action)) {
        const hint = suggestName(event.action, Object.keys(actions));
        throw new ReckonError(`"${name}" has no action "${event.action}".`, { hint });
      }
      const result = actions[event.action](event.argument, event);
      const argument: unknown = result instanceof Promise ? await result : result;
      const { replyAction, transactionId, synchronous } = event;
      const kind = replyAction === undefined ? "DATACHANGED" : "ACTION";
      const details = { kind, argument, action: replyAction, transactionId, synchronous } as const;
      await Promise.all(event.replyTo.map((to) => this.send(createEvent(name, details), to)));
    } catch (error) {
      this.onError(error, name);
    }
  }

  private member(name: string): Member {
    const member = this.members.get(name);
    if (member) return member;
    const hint = suggestName(name, [...this.members.keys()]);
    throw new ReckonError(`There is no listener "${name}".`, { hint });
  }
}

function cycleError(from: string, to: string): ReckonError {
  return new ReckonError(`Synchronous events from "${from}" to "${to}" would go round a cycle.`, {
    hint: "Make one of its links asynchronous.",
  });
}
