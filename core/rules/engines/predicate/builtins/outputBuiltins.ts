import { checkSize, needInteger, raise } from "../machine/errors";
import { evaluate } from "../machine/evaluate";
import type { Builtin } from "../machine/instructions";
import type { Search } from "../machine/search";
import { isCompound, NIL, type Term } from "../machine/terms";
import { writeTerm } from "../machine/write";
import { formatText } from "./format";
import { makeAtom, makeChars, makeCodes, makeString } from "./text";

const writing =
  (textOf: (args: Term[], search: Search) => string): Builtin =>
  (args, search) => {
    search.write(textOf(args, search));
    return true;
  };

const SINKS = Object.entries({
  atom: makeAtom,
  string: makeString,
  chars: makeChars,
  codes: makeCodes,
});

function formatInto([sink, template, values]: Term[], search: Search): boolean {
  for (const [name, make] of SINKS) {
    if (!isCompound(sink, name, 1)) continue;
    return search.unify(
      sink.args[0],
      make(formatText(template, values, { nameOf: search.nameOf, column: 0 })),
    );
  }
  return raise("domain_error", "output_sink", sink);
}

export const OUTPUT_BUILTINS: Record<string, Builtin> = {
  "nl/0": writing(() => "\n"),
  "write/1": writing(([term], { nameOf }) => writeTerm(term, { nameOf })),
  "writeln/1": writing(([term], { nameOf }) => `${writeTerm(term, { nameOf })}\n`),
  "writeq/1": writing(([term], { nameOf }) => writeTerm(term, { nameOf, quoted: true })),
  "print/1": writing(([term], { nameOf }) => writeTerm(term, { nameOf, quoted: true })),
  "write_canonical/1": writing(([term], { nameOf }) =>
    writeTerm(term, { nameOf, quoted: true, ignoreOperators: true }),
  ),
  "tab/1": writing(([width]) => {
    const count = Math.max(0, needInteger(evaluate(width)));
    checkSize(count);
    return " ".repeat(count);
  }),
  "format/1": writing(([template], search) => formatText(template, NIL, search)),
  "format/2": writing(([template, values], search) => formatText(template, values, search)),
  "format/3": formatInto,
};
