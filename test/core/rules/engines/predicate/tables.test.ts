import { describe, expect, it } from "vitest";
import { findWarnings } from "../../../../../core/rules/analysis/review";
import { loadRuleset } from "../../../../../core/rules/formats/read";
import { formatRules } from "../../../../../core/rules/formats/write";
import { run } from "../../../../support/rules";
import { atEnd, debug, outline, walk } from "../../debug/support";
import { spyProbe } from "../spyProbe";
import { predicateRuleset, prolog } from "./prolog";

const PATH = [
  ":- table path/2.",
  "Far: path(X, Z) :- path(X, Y), edge(Y, Z).",
  "Near: path(X, Y) :- edge(X, Y).",
];
const RING = ["Ab: edge(a, b).", "Bc: edge(b, c).", "Ca: edge(c, a)."];
const reach = (list: string) => `findall(_X, path(a, _X), ${list})`;

describe("a table", () => {
  it("ends left recursion on a cycle, with each answer once", () => {
    const plain = prolog([...PATH, ...RING], "path(a, To)");
    expect(plain).toMatchObject({
      solutions: [{ To: "b" }, { To: "c" }, { To: "a" }],
      fired: { Near: 1, Far: 3 },
      warnings: [],
    });
    expect(prolog([...PATH, ...RING], "path(a, To)", { probe: spyProbe().probe })).toEqual(plain);
  });

  it("does not use the host's stack", () => {
    const clauses = [
      ":- table up/2.",
      "up(0, 0).",
      "up(N, S) :- N > 0, M is N - 1, up(M, T), S is T + 2.",
    ];
    expect(prolog(clauses, "up(50000, S)").solutions).toEqual([{ S: 100_000 }]);
  });

  it("is dropped when a predicate under it changes, and only then", () => {
    const changes = ["assertz(note(1))", "assertz(edge(c, d))", "retract(edge(b, c))"];
    const goals = changes.map((change, at) => `${change}, ${reach(`L${at}`)}`);
    const { solutions, fired } = prolog([...PATH, ...RING], `(${reach("_")}, ${goals.join()})`);
    expect(solutions).toEqual([{ L0: ["b", "c", "a"], L1: ["b", "c", "a", "d"], L2: ["b"] }]);
    expect(fired.Near).toBe(3);
  });

  it("goes on giving its answers to a call that changes them", () => {
    const goal = `(forall(path(a, _X), assertz(edge(_X, z))), ${reach("L")})`;
    expect(prolog([...PATH, ...RING], goal).solutions).toEqual([{ L: ["b", "z", "c", "a"] }]);
  });

  it("is filled anew for each row", () => {
    const members = "variables { String end; Integer n; } inputs { end }; outputs { n };";
    const block = predicateRuleset(
      [...PATH, "edge(a, $end).", "edge(b, c)."],
      "path(a, _)",
      members,
    );
    const source = block
      .replace("void process()", "void find()")
      .replace(/}$/, "void process() { : { find(); n = solutions.size(); } } }");
    const { rows } = run(source, { rows: [{ end: "b" }, { end: "x" }, { end: "b" }] });
    expect(rows?.map(({ n }) => n)).toEqual([2, 1, 2]);
  });

  it("is not kept half filled after an exception", () => {
    const clauses = [
      ...PATH,
      "edge(a, b).",
      "edge(b, c) :- (seen -> true ; throw(early)).",
      "go :- catch(path(a, _), early, true).",
      ":- dynamic seen/0.",
    ];
    const goal = "(go, catch(path(a, _), Ball, true))";
    expect(prolog(clauses, goal).solutions).toEqual([{ Ball: "early" }]);
    expect(prolog(clauses, `(go, assertz(seen), ${reach("L")})`).solutions).toEqual([
      { L: ["b", "c"] },
    ]);
  });

  it.each([
    "\\+ p(X)",
    "tnot(p(X))",
    "once(p(X))",
    "p(X), !",
    "(p(Y) -> X = Y ; X = 2)",
    "findall(Y, p(Y), X)",
    "aggregate_all(count, q(_), X)",
  ])("refuses to depend on itself through %s", (body) => {
    const clauses = [":- table p/1, q/1.", "q(X) :- p(X).", `Bad: p(X) :- ${body}.`];
    for (const probe of [undefined, spyProbe().probe])
      expect(() => prolog(clauses, "p(_)", { probe })).toThrow(
        /table of [pq]\/1 depends on itself/,
      );
  });

  it("that never stops growing meets a limit", () => {
    const clauses = [":- table n/1.", "n(0).", "Up: n(N) :- n(M), N is M + 1."];
    expect(() => prolog(clauses, "n(_)", { maxSteps: 5000 })).toThrow(/5,000 steps in rule Up/);
    const lists = [":- table l/1.", "l([]).", "l([x|T]) :- l(T)."];
    expect(() => prolog(lists, "l(_)")).toThrow(/tables have more than 10,000,000 parts/);
  }, 60_000);

  it.each([
    [":- table edge(_, min).", /line 3.*by name and arity/],
    [":- table edge/2 as subsumptive.", /line 3.*"as" is not expected/],
    [":- table edge/3.", /line 3.*edge\/3 has no clauses/],
    [":- table length/2.", /line 3.*length\/2 has no clauses/],
  ])("is not declared by %s", (directive, message) => {
    expect(() => prolog([directive, ...RING], "edge(a, _)")).toThrow(message);
  });

  it("is kept by the formatter and the XML form", () => {
    const source = predicateRuleset(
      ["Both: :- table path/2,edge/2.", ...PATH.slice(1), ...RING],
      "path(a, X)",
    );
    const xml = formatRules(source, "xml");
    expect(formatRules(xml, "text")).toContain(":- table path/2, edge/2.\n");
    expect(run(xml).solutions).toHaveLength(3);
  });

  it("leaves the atom table as it was", () => {
    const { solutions } = prolog(["on(a, table).", "pair(table - 1)."], "(on(a, X), pair(Y))");
    expect(solutions).toEqual([{ X: "table", Y: "table-1" }]);
  });

  it("is what the warning of left recursion offers", () => {
    const source = predicateRuleset([...PATH.slice(1), ...RING], "edge(a, _)");
    expect(JSON.stringify(findWarnings(loadRuleset(source)))).toContain(
      "Add :- table path/2. to the block",
    );
  });
});

describe("a debugged table", () => {
  const source = predicateRuleset(
    [...PATH, ...RING, "Never: path(X, z) :- path(X, Y), edge(Y, nowhere)."],
    "path(a, To)",
  );

  it("gives the proof of each answer", () => {
    const proofs = atEnd(source).why({ variable: "To" }).because.map(outline);
    const near = "path(a,b)Near(edge(a,b)Ab)";
    const far = `path(a,c)Far(${near},edge(b,c)Bc)`;
    expect(proofs.map((proof) => proof.replace(/ |=true/g, ""))).toEqual([
      `solution={To:"b"}Near(${near})`,
      `solution={To:"c"}Far(${far})`,
      `solution={To:"a"}Far(path(a,a)Far(${far},edge(c,a)Ca))`,
    ]);
  });

  it("says why a clause was not proved", () => {
    const { conditions } = atEnd(source).whyNot("Never");
    expect(conditions.map(({ result }) => result)).toEqual([true, true, false]);
  });

  it("can be shown at each step", () => {
    const session = debug(source);
    const texts = walk(session, "forwards", ({ text }) => {
      expect([session.stack(), session.picture(), session.whyNot("Far")]).toHaveLength(3);
      return text;
    });
    expect(texts.filter((text) => text.includes("proves path"))).toEqual([
      "Near proves path(a, b)",
      "Far proves path(a, c)",
      "Far proves path(a, a)",
      "Far proves path(a, b)",
    ]);
    expect(texts).toContain("The table gives path(a, c)");
  });
});
