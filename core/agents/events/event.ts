import { checkChoice, ReckonError, refuseUnknown } from "../../base";

const KINDS = ["DATACHANGED", "ACTION", "TRANSACTION", "EOF", "CLOSED"] as const;
const DETAILS = "kind argument synchronous action replyTo replyAction transactionId".split(" ");

/** New output, a call, a call with a reply, the end of a source's data, and its closing. */
export type EventKind = (typeof KINDS)[number];

/** Frozen. Its argument is not copied, so a sender that will change it must give a copy. */
export interface AgentEvent {
  /** The sender's name. */
  readonly source: string;
  readonly kind: EventKind;
  /** Null unless one is given. */
  readonly argument: unknown;
  /** Handled before `send` returns, rather than queued. */
  readonly synchronous: boolean;
  /** The listener's action to call with the argument. */
  readonly action?: string;
  /** The listeners that get a transaction's result, as the argument of `replyAction`. */
  readonly replyTo: readonly string[];
  /** Without it, a reply is a DATACHANGED event. */
  readonly replyAction?: string;
  /** Copied to the reply. */
  readonly transactionId?: string;
}

/** All but an event's source. `replyTo` may be one name. */
export type EventDetails = Partial<Omit<AgentEvent, "source" | "replyTo">> & {
  replyTo?: string | readonly string[];
};

/** Unless a kind is given, an action makes an ACTION, and one with a reply a TRANSACTION. */
export function createEvent(source: string, details: EventDetails = {}): AgentEvent {
  refuseUnknown(details, DETAILS);
  const { argument = null, synchronous = false, action, replyAction, transactionId } = details;
  const replyTo = Object.freeze([details.replyTo ?? []].flat());
  const isTransaction = replyTo.length > 0 || transactionId !== undefined;
  const kind =
    details.kind ??
    (action === undefined ? "DATACHANGED" : isTransaction ? "TRANSACTION" : "ACTION");
  checkChoice(kind, KINDS, "kind of event");
  if ((kind === "ACTION" || kind === "TRANSACTION") !== (action !== undefined)) {
    throw new ReckonError("ACTION and TRANSACTION events name an action, and no others do.");
  }
  if (replyTo.length > 0 && kind !== "TRANSACTION")
    throw new ReckonError("Only a TRANSACTION, which names an action, can have a reply.");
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
