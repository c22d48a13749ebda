import type { DebugSession } from "../../../../core/rules/debug/session/session";
import type { Direction, Position, Why } from "../../../../core/rules/debug/views";
import { type DebugRequest, startDebugSession } from "../../../../core/usecases/debugRules";

type Options = Omit<DebugRequest, "source">;

export const debug = (source: string, options: Options = {}) =>
  startDebugSession({ source, ...options });

export function atEnd(source: string, options: Options = {}) {
  const session = debug(source, options);
  session.jump(Infinity);
  return session;
}

/** Visits the cursor's step and each one after it, or before it. */
export function walk<Seen>(
  session: DebugSession,
  direction: Direction,
  look: (at: Position) => Seen,
) {
  const seen = [look(session.position())];
  const last = direction === "forwards" ? session.overview().lastStep : 0;
  while (session.position().step !== last) seen.push(look(session.move("into", direction)));
  return seen;
}

/** Moves to the first step with this text. */
export function goTo(session: DebugSession, text: string) {
  const step = session.steps({ step: 0, after: 1000 }).find((each) => each.text === text);
  if (!step) throw new Error(`no step says ${text}`);
  return session.jump(step.step);
}

/** A why tree on one line: `ratio=0.2 Ratio(income=50, debt=10)`. */
export function outline({ variable, text, rule, because, truncated }: Why): string {
  const causes = because.length > 0 ? `(${because.map(outline).join(", ")})` : "";
  return `${variable}=${text}${rule ? ` ${rule}` : ""}${causes}${truncated ? "…" : ""}`;
}

export const FROST = `ruleset Frost {
  variables { Double air; Double wind; Double chill; String alert; String crew; }
  inputs { air, wind };
  outputs { alert, crew };

  Double felt(Double speed) {
    : return air - speed / 4;
  }

  void process() using Forward {
    Grit: if (alert == "ice") then crew = "gritters";
    Chill [3]: if (wind >= 0) then
      chill = felt(wind);
    Ice: if (chill < 0 and air < 3) then { alert = "ice"; println("ice"); }
    Calm: if (chill >= 0) then alert = "none";
  }
}`;

export const LIBRARY = `ruleset Library {
  class Reader { String name; String card; }
  class Loan { Integer id; String reader; Integer days; Double fine = 0; }
  class Waiver { String reader; }

  void init() {
    : wm.assert(new Reader("Ida", "adult"));
    : wm.assert(new Reader("Max", "Child"));
    Seed: wm.assert(new Waiver("Ida"));
  }

  void process() using PatternMatch {
    Fine [2]: when (Loan l (l.days > 14) & Reader r (r.name == l.reader)) do { l.fine = l.days * 0.5; }
    Remind: when (Loan l (l.days > 14) & Reader r (r.name == l.reader and r.card == "child")) do { println(r.name); }
    Bill: when (Loan l (l.fine > 12) & Waiver w ! (w.reader == l.reader)) do { println(l.id); }
    Owes: when (Reader r () & Double owed = sum(Loan l (l.reader == r.name), l.fine) (owed > 15)) do {
      wm.assert(new Loan(99, r.name, 0, 0 * owed));
      disable("Owes");
    }
  }
}`;

export const LOANS: Options = {
  facts: [
    [
      "Loan",
      [
        { id: 1, reader: "Ida", days: 40 },
        { id: 2, reader: "Max", days: 20 },
        { id: 3, reader: "Max", days: 3 },
      ],
    ],
  ],
};
