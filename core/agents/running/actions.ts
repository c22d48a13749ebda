// What events can call between rows: a ruleset's blocks, and an output's alert.
import { ReckonError, suggestName } from "../../base";
import type { Link } from "../definition/agentSchema";
import type { Listener } from "../events/bus";
import type { AgentEvent } from "../events/event";
import type { Alert } from "../nodes/output";
import type { CallResult, RulesetStage } from "../nodes/ruleset";
import type { Moment } from "../nodes/stage";

export const TICK = "processTimerEvent";
export const RAISE = "raise";

type Actions = NonNullable<Listener["actions"]>;

/** A block's parameters are filled from the row by name. A reply fills the first. */
export function rulesetActions(
  ruleset: RulesetStage,
  afterCall: (called: CallResult, moment: Partial<Moment>) => Promise<void>,
): Actions {
  const actionFor = (block: string, parameters: string[]) =>
    async function act(argument: unknown, event: AgentEvent): Promise<unknown> {
      const isReply = event.kind === "ACTION" && event.transactionId !== undefined;
      const moment: Partial<Moment> = isReply ? {} : (argument as Moment);
      const values = isReply
        ? [argument].slice(0, parameters.length)
        : parameters.map((name) => parameterFrom(argument as Moment, name, block));
      const called = ruleset.call(block, values, moment.clock);
      await afterCall(called, moment);
      return called.result;
    };
  const blocks = [...ruleset.blocks].map(
    ([name, names]) => [name, actionFor(name, names)] as const,
  );
  return Object.fromEntries(blocks);
}

function parameterFrom({ values }: Moment, name: string, block: string): unknown {
  if (Object.hasOwn(values, name)) return values[name];
  if (block === TICK) return null;
  throw new ReckonError(`The block ${block} takes "${name}", which the row lacks.`, {
    hint: suggestName(name, Object.keys(values)),
  });
}

export function outputActions(node: string, raise: (alert: Alert) => void): Actions {
  const act = (argument: unknown): void => {
    const { row, values, cause } = argument as Omit<Alert, "node">;
    raise({ node, row, values, cause });
  };
  return { [TICK]: act, [RAISE]: act };
}

/** Throws unless the rulesets at a link's ends have the blocks that it names. */
export function checkActions(link: Link, rulesets: ReadonlyMap<string, RulesetStage>): void {
  const wanted = [
    [link.to, link.action],
    [link.from, link.replyAction],
  ] as const;
  for (const [node, block] of wanted) {
    const blocks = [...(rulesets.get(node)?.blocks.keys() ?? [])];
    if (block === undefined || blocks.includes(block)) continue;
    throw new ReckonError(`"${node}" has no block "${block}".`, {
      hint: suggestName(block, blocks),
    });
  }
}
