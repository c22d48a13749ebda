import { ReckonError } from "../../base/errors";

export type EventKind = "DATACHANGED" | "ACTION" | "TRANSACTION" | "EOF" | "CLOSED";

/** Frozen. Its argument is not copied, so a sender that will change it must give a copy. */
export interface AgentEvent {
  readonly source: string;
  readonly kind: EventKind;
  readonly argument: unknown;
  /** Handled before `send` returns, rather than queued. */
  readonly synchronous: boolean;
  /** The listener's action to call with the argument. */
  readonly action?: string;
  /** The listeners that get a transaction's result, as the argument of `replyAction`. */
  readonly replyTo: readonly string[];
  readonly replyAction?: string;
  readonly transactionId?: string;
}

type Details = Partial<Omit<AgentEvent, "source" | "replyTo">> & {
  replyTo?: string | readonly string[];
};

/** Unless a kind is given, an action makes an ACTION, and one with a reply a TRANSACTION. */
export function createEvent(source: string, details: Details = {}): AgentEvent {
  const { argument = null, synchronous = false, action, replyAction, transactionId } = details;
  const replyTo = Object.freeze([details.replyTo ?? []].flat());
  const isTransaction = replyTo.length > 0 || transactionId !== undefined;
  const kind =
    details.kind ??
    (action === undefined ? "DATACHANGED" : isTransaction ? "TRANSACTION" : "ACTION");
  if ((kind === "ACTION" || kind === "TRANSACTION") !== (action !== undefined)) {
    throw new ReckonError("ACTION and TRANSACTION events name an action, and no others do.");
  }
  return Object.freeze({
    source,
    kind,
    argument,
    synchronous,
    action,
    replyTo,
    replyAction,
    transactionId,
  });
}
