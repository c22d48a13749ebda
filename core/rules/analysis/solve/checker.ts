// The conversation with the solver. Definitions stay with it from one check to the next.
import { ReckonError } from "../../../base";
import type { SmtFacts, SmtSymbol, SmtSymbols } from "../../../formula";
import type { SolverSession } from "./prover";

export interface Check {
  /** Bools. */
  assertions: string[];
  /** Which of the symbols' facts hold. */
  facts: (keyof SmtFacts)[];
  /** Names of Bools that are assumed too. */
  assumptions: string[];
  /** The terms whose values are wanted. */
  wanted: string[];
  seconds: number;
}

export type Checked =
  /** A Bool is 0 or 1. */
  | { kind: "sat"; values: number[] }
  /** `core` is assumptions that cannot all hold. */
  | { kind: "unsat"; core: string[] }
  | { kind: "unknown" };

const SETUP = `(reset)(set-option :produce-unsat-cores true)(set-option :pp.decimal true)
(set-option :pp.decimal_precision 60)(set-option :smt.arith.solver 6)`;
/** Z3 may overrun its own limit by this long before it is ended. */
const GRACE_SECONDS = 0.5;
const NO_LIMIT = 2 ** 32 - 1;
const MARK = "--";

export class Checker {
  private loaded = new Set<SmtSymbol>();
  private isStarted = false;

  constructor(
    private readonly session: SolverSession,
    private readonly symbols: SmtSymbols,
  ) {}

  async start(): Promise<void> {
    if (this.isStarted) return;
    this.loaded = new Set();
    this.isStarted = (await this.session.run(SETUP, Infinity)) !== undefined;
  }

  async check({ assertions, facts, assumptions, wanted, seconds }: Check): Promise<Checked> {
    await this.start();
    const needed = this.symbols.behind([...assertions, ...assumptions, ...wanted]);
    const commands: string[] = [];
    // Every definition that is loaded slows every check, and a whole division can stall it.
    const isNeeded = new Set(needed);
    const stalls = (symbol: SmtSymbol): boolean =>
      !isNeeded.has(symbol) && /\((div|mod|to_int) /.test(symbol.declaration);
    if (this.loaded.size > 3 * needed.length + 200 || [...this.loaded].some(stalls)) {
      commands.push(SETUP);
      this.loaded = new Set();
    }
    for (const symbol of needed) if (!this.loaded.has(symbol)) commands.push(symbol.declaration);
    for (const symbol of needed) this.loaded.add(symbol);
    const holding = needed.flatMap((symbol) => facts.map((kind) => symbol.facts?.[kind] ?? "true"));
    commands.push(
      "(push)",
      ...[...holding, ...assertions].flatMap((truth) =>
        truth === "true" ? [] : `(assert ${truth})`,
      ),
      `(set-option :timeout ${Math.min(Math.ceil(seconds * 1000), NO_LIMIT)})`,
      `(check-sat-assuming (${assumptions.join(" ")}))`,
      `(set-option :timeout ${NO_LIMIT})`,
      // One of these two is refused, which saves waiting to learn which.
      `(echo "${MARK}")(get-unsat-core)(echo "${MARK}")(get-value (true ${wanted.join(" ")}))`,
      "(pop)",
    );
    const printed = await this.session.run(commands.join("\n"), seconds + GRACE_SECONDS);
    const [verdict, core, values] = printed?.split(`${MARK}\n`).map((part) => part.trim()) ?? [];
    if (verdict === "unsat") return { kind: "unsat", core: core.match(/\$\d+/g) ?? [] };
    if (verdict === "sat" && !values.startsWith("(error"))
      return { kind: "sat", values: valuesIn(values).slice(1) };
    if (verdict === "unknown") return { kind: "unknown" };
    this.isStarted = false;
    if (verdict === undefined || verdict === "sat" || /cancel|memory|resource/.test(verdict))
      return { kind: "unknown" };
    throw new ReckonError(`The solver did not understand a question: ${verdict.slice(0, 300)}`);
  }
}

/** From `((name value) …)`. */
function valuesIn(printed: string): number[] {
  const pairs = printed.matchAll(/\((?:true|\$\d+)\s+(\(-\s+)?(true|false|[\d.]+)/g);
  return [...pairs].map(([, minus, value]) =>
    /\d/.test(value) ? (minus ? 0 - Number(value) : Number(value)) : Number(value === "true"),
  );
}
