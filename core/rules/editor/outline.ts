import { joined } from "../../base";
import type { Edit } from "../language/problem";
import { printType } from "../language/syntax/names";
import type { Member, RuleSyntax, Span } from "../language/syntax/tree";
import { layoutOf, rowName } from "../language/tables/table";
import type { IndexedReview } from "../analysis/review";

export interface OutlineEntry {
  kind: "class" | "variable" | "block" | "rule" | "template" | "guarantee";
  title: string;
  detail: string;
  from: number;
  /** All of its text. */
  whole: Span;
  /** Of a rule: its index in the ruleset, and whether it starts switched on. */
  rule?: number;
  enabled?: boolean;
}

const LONGEST_DETAIL = 80;
const DISABLED = /^disabled(?![\p{ID_Continue}$])\s*/u;

export function outlineOf({ syntax, ruleset }: IndexedReview): OutlineEntry[] {
  const { rules } = ruleset;
  let next = 0;
  /** Is asked in written order. */
  function indexAt(from: number): number | undefined {
    while (next < rules.length && rules[next].from < from) next++;
    return rules[next]?.from === from ? next : undefined;
  }
  const detailOf = ({ from, to }: Span): string =>
    ruleset.source.slice(from, Math.min(to, from + LONGEST_DETAIL)).replace(/\s{2,}|[^\S ]/g, " ");
  function ofRule({ label, parameters, disabled, body, from, to }: RuleSyntax): OutlineEntry {
    const whole = { from, to };
    const detail = body.kind === "invalid" && label ? "" : detailOf(body);
    const title = label?.text ?? "";
    return parameters
      ? { kind: "template", title, detail, from, whole }
      : { kind: "rule", title, detail, from, whole, rule: indexAt(from), enabled: !disabled };
  }
  return joined(syntax.members, function ofMember(member: Member): OutlineEntry[] {
    const whole = { from: member.from, to: member.to };
    switch (member.kind) {
      case "class":
        return [
          {
            kind: "class",
            title: member.name.text,
            detail: "class",
            from: member.name.from,
            whole,
          },
        ];
      case "variables":
        return member.declarations.flatMap(({ type, declarators }) =>
          declarators.map(({ name, from, to }) => ({
            kind: "variable",
            title: name.text,
            detail: printType(type),
            from: name.from,
            whole: { from, to },
          })),
        );
      case "guarantees":
        return member.guarantees.map(({ name, from, to }) => ({
          kind: "guarantee",
          title: name.text,
          detail: detailOf({ from: name.to, to: to - 1 }).replace(/^ ?: ?/, ""),
          from,
          whole: { from, to },
        }));
      case "block": {
        const { name, engine, rules } = member;
        return [
          {
            kind: "block",
            title: name.text,
            detail: engine?.text ?? "Script",
            from: name.from,
            whole,
          },
          ...joined(rules, (rule) =>
            rule.body.kind === "variables" ? ofMember(rule.body) : [ofRule(rule)],
          ),
        ];
      }
      case "table": {
        const { name, policy } = member;
        const rows = layoutOf(member).rows.map(({ label, cells, disabled, from, to }, at) => {
          const title = label?.text ?? rowName(name.text, at);
          const detail = cells
            .map(({ text }) => text)
            .join(" | ")
            .slice(0, LONGEST_DETAIL);
          return {
            kind: "rule" as const,
            title,
            detail,
            from,
            whole: { from, to },
            rule: indexAt(from),
            enabled: !disabled,
          };
        });
        return [
          { kind: "block", title: name.text, detail: `table, ${policy}`, from: name.from, whole },
          ...rows,
        ];
      }
      default:
        return member.kind === "rule" ? [ofRule(member)] : [];
    }
  });
}

/** Switches the rule that starts at `from`, where the text goes on with `start`. */
export function switchRule(start: string, from: number, enabled: boolean): Edit[] {
  const length = DISABLED.exec(start)?.[0].length ?? 0;
  if (enabled === (length === 0)) return [];
  return [{ from, to: from + length, insert: enabled ? "" : "disabled " }];
}
