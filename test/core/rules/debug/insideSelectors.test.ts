import { describe, expect, it } from "vitest";
import { explainRules } from "../../../../core/usecases/explainRules";
import { atEnd, outline } from "./support";

const shop = (engine: string, rules: string, blocks = "") => `ruleset Shop {
  class Customer { String name; }
  class Order { Integer id; String customer; String status; Double total; Double discount; }
  class Hold { Integer id; Integer order; Boolean active = true; }
  variables { Double owed; }
  ${blocks}
  void process() using ${engine} {
    ${rules}
  }
}`;

const order = (id: number, customer: string, status: string, total: number | null) => ({
  id,
  customer,
  status,
  total,
});
const ORDERS = [
  order(1, "Ann", "Closed", 500),
  order(2, "Bo", "Closed", 10),
  order(3, "Bo", "OPEN", 300),
  order(4, "Cy", "Open", 40),
  order(5, "Cy", "Open", 25),
];
// Ann, Bo and Cy are facts 6 to 8.
const given = (orders: object[] = ORDERS, holds: object[] = []) => ({
  facts: [
    ["Order", orders as never],
    ["Customer", ["Ann", "Bo", "Cy"].map((name) => ({ name }))],
    ["Hold", holds as never],
  ] as const,
});
const OPEN = 'Order o (o.customer == c.name and o.status == "Open")';
const SLIP =
  'It drops Order 3: `o.status == "Open"` is false, because o.status is "OPEN". Only the capitals differ.';

describe.each(["PatternMatch", "PatternMatchLite", "Script"])("in %s", (engine) => {
  const session = (rules: string, options = given(), blocks = "") =>
    atEnd(shop(engine, rules, blocks), options);

  it.each([
    `Double t = sum(${OPEN}, o.total) (t > 100)`,
    `Double t = average(${OPEN}, o.total) (t > 100)`,
    `Double t = min(${OPEN}, o.total) (t > 100)`,
    `Double t = max(${OPEN}, o.total) (t > 100)`,
    `Integer t = count(${OPEN}) (t > 2)`,
    `Order[] t = collect(${OPEN}) (t.size() > 2)`,
    `Double t = sum(${OPEN}, o.total) & Customer d (d == c and t > 100)`,
  ])("why-not goes inside %s", (selector) => {
    const orders = selector.includes("Customer d") ? ORDERS.slice(1, 3) : ORDERS;
    const facts = [
      ["Order", orders],
      ["Customer", [{ name: "Bo" }]],
    ];
    const options = orders === ORDERS ? given() : ({ facts } as never);
    const answer = session(
      `R: when (Customer c () & ${selector}) do { owed = 1; }`,
      options,
    ).whyNot("R");
    expect(answer.facts[0].title).toBe("Customer Bo");
    expect(answer.sentence).toContain(`. No Order passes the filter of \`t\`. ${SLIP}`);
    const [{ nearest, passed }] = answer.conditions.at(-1)!.filters!;
    expect([passed, nearest.map(({ fact }) => fact.title)]).toEqual([0, ["Order 3", "Order 2"]]);
    expect(nearest[0].conditions).toMatchObject([
      { result: true },
      { result: false, slip: "capitals" },
    ]);
  });

  it("why-not goes inside exists", () => {
    const exists = OPEN.replace("o (", "o exists (");
    const { sentence } = session(
      `R: when (Customer c () & ${exists}) do { owed = 1; }`,
      given(ORDERS.slice(0, 3)),
    ).whyNot("R");
    expect(sentence).toBe(
      `Customer Bo passes 0 of 1 test: there is no Order for \`${exists}\`. ${SLIP}`,
    );
  });

  it("why-not names what an aggregate took, and the values that it lacks", () => {
    const rule = `R: when (Double t = sum(Order o (o.customer == "Cy"), o.total) (t > 100)) do { owed = t; }`;
    expect(
      session(rule, given([ORDERS[3], order(6, "Cy", "Open", null)])).whyNot("R").sentence,
    ).toBe(
      "R did not fire: `t > 100` is false, because t is 40. 2 of 2 Order facts pass the filter of `t`: " +
        "Order 4 and Order 6. `o.total` is unknown for Order 6, which adds nothing.",
    );
  });

  it.each(["Hold h ! (h.order == o.id)", "Integer n = count(Hold h (h.order == o.id)) (n == 0)"])(
    "%s names its blocker and the rule that asserted it",
    (negation) => {
      const answer = session(`
        Flag [5]: when (Order o (o.total > 400)) do { wm.assert(new Hold(31, o.id)); }
        Ship: when (Order o (o.id == 1) & ${negation}) do { owed = 1; }`).whyNot("Ship");
      expect(answer.sentence).toMatch(
        /Order 1.* is blocked by Hold 31. That fact was asserted by Flag.$/,
      );
      expect(answer.conditions[1]).toMatchObject({
        result: false,
        blocker: { id: 9, rule: "Flag" },
      });
      expect(answer.advice).toBeUndefined();
    },
  );

  it("a given blocker names the rule that made it one", () => {
    const holds = [31, 32].map((id) => ({ id, order: 1, active: false }));
    const { sentence } = session(
      `Wake [5]: when (Hold h (not h.active)) do { h.active = true; }
       Ship: when (Order o (o.id == 1) & Hold h ! (h.order == o.id and h.active)) do { owed = 1; }`,
      given(ORDERS, holds),
    ).whyNot("Ship");
    // A Script wakes both before it comes to Ship. The others lose the match to the newer one.
    expect(sentence).toContain(
      engine === "Script"
        ? "Hold 31. That fact was given to the run, and changed by Wake. 1 more fact blocks it too."
        : "Hold 32. That fact was given to the run, and changed by Wake.",
    );
  });

  it("why on a sum names each fact", () => {
    const why = session(
      `R: when (Customer c () & Double t = sum(${OPEN}, o.total) (t > 0)) do { owed = t; }`,
    ).why({ variable: "owed" });
    expect(outline(why.because[0])).toBe("t=65 R(total of Order 4=40, total of Order 5=25)");
    expect(why.because[0].because.map(({ fact }) => fact!.id)).toEqual([4, 5]);
  });

  it("why on an unset field says of each rule why it did not set it for that fact", () => {
    const debugged = session(
      `Big: when (Order o (o.total > 400)) do { o.discount = 50; }
       Live: when (Order o (o.status == "Open")) do { give(o); }
       Inner: when (Order o ()) do { Double half = o.total / 2; if (half > 200) o.discount = 1; }
       Other: when (Order o (o.id == 3)) do { owed = o.discount; }`,
      given(),
      "void give(Order to) { Give: to.discount = 5; }",
    );
    const sentences = [
      "Big has no match. Order 3 passes 0 of 1 test: `o.total > 400` is false, because o.total is 300.",
      expect.stringMatching(/^Live has no match. Order 3 .* Only the capitals differ.$/),
      "Inner fired for Order 3, but on line 10 `half > 200` is false, because half is 150.",
    ];
    const { candidates } = debugged.why({ fact: 3, field: "discount" });
    expect(candidates!.map(({ sentence }) => sentence)).toEqual([
      "Give fired, but did not set it for Order 3.",
      ...sentences,
    ]);
    const cause = debugged
      .why({ variable: "owed" })
      .because.find(({ variable }) => variable === "o.discount");
    expect(cause!.candidates!.map(({ rule }) => rule)).toEqual(["Give", "Big", "Live", "Inner"]);
    expect(debugged.why({ fact: 1, field: "discount" }).candidates).toBeUndefined();
  });
});

it("why on a sum of thousands lists the largest, and counts the rest", () => {
  const orders = Array.from({ length: 3000 }, (_, id) =>
    order(id, "Cy", "Open", id === 2500 ? -9000 : id),
  );
  const source = shop(
    "PatternMatch",
    "R: when (Double t = sum(Order o (), o.total)) do { owed = t; }",
  );
  const [sum] = atEnd(source, given(orders)).why({ variable: "owed" }).because;
  expect(sum.because.slice(0, 2).map(({ variable }) => variable)).toEqual([
    "total of Order 2500",
    "total of Order 2999",
  ]);
  expect([sum.because.length, sum.moreFacts, sum.filter!.passed]).toEqual([200, 2800, 3000]);
});

it("an unset field of a retracted fact names the rule that retracted it", () => {
  const source = shop(
    "PatternMatch",
    `Drop: when (Order o (o.status == "Closed")) do { wm.retract(o); }
     Big: when (Order o (o.total > 900)) do { o.discount = 50; }`,
  );
  expect(atEnd(source, given()).why({ fact: 1, field: "discount" }).candidates![0].sentence).toBe(
    "Big had not fired for Order 1 when Drop retracted it.",
  );
});

it("the page has the facts that a filter drops, as text", () => {
  const source = shop(
    "PatternMatch",
    `R: when (Customer c () & Integer t = count(${OPEN}) (t > 2)) do { owed = 1; }`,
  );
  const orders = [...ORDERS, order(6, "Bo", "<b>", 1)];
  const page = explainRules({ source, ...given(orders) }, { rule: "R" }).page();
  expect(page).toMatch(/It drops Order 3.*It drops Order 2.*It drops Order 6/s);
  expect(page).not.toContain("<b>");
});
