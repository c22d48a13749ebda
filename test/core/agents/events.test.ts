import { describe, expect, it } from "vitest";
import { EventBus } from "../../../core/agents/events/bus";
import { type AgentEvent, createEvent } from "../../../core/agents/events/event";
import { sleep } from "../../../core/agents/running/pace";

function setUp(capacity?: number) {
  const [errors, heard] = [[] as string[], [] as AgentEvent[]];
  const bus = new EventBus({
    onError: (error, name) => errors.push(`${name}: ${(error as Error).message}`),
    capacity,
  });
  bus.add("a");
  bus.add("b", {
    handle: (event) => heard.push(event),
    actions: { double: (x) => 2 * Number(x) },
  });
  bus.connect({ from: "a", to: "b" });
  return { bus, errors, heard };
}

describe("an event", () => {
  it("is an asynchronous DATACHANGED unless it says otherwise, and cannot be changed", () => {
    const event = createEvent("a");
    expect(event).toMatchObject({
      source: "a",
      kind: "DATACHANGED",
      argument: null,
      synchronous: false,
      replyTo: [],
    });
    expect(() => Object.assign(event, { kind: "EOF" })).toThrow(TypeError);
  });

  it("takes its kind from its action and reply", () => {
    expect(createEvent("a", { action: "go" }).kind).toBe("ACTION");
    expect(createEvent("a", { action: "go", replyTo: "b" }).kind).toBe("TRANSACTION");
    expect(() => createEvent("a", { kind: "ACTION" })).toThrow("name an action");
    expect(() => createEvent("a", { replyTo: "b" })).toThrow("Only a TRANSACTION");
  });

  it("shares its argument, and keeps its own list of who gets the reply", () => {
    const [argument, replyTo] = [{ n: 1 }, ["b"]];
    const event = createEvent("a", { argument, action: "go", replyTo });
    replyTo.push("c");
    expect(event.argument).toBe(argument);
    expect(event.replyTo).toEqual(["b"]);
  });
});

describe("the bus", () => {
  it("queues events, and hands them over in order", async () => {
    const { bus, heard } = setUp();
    for (const kind of ["DATACHANGED", "EOF", "CLOSED"] as const)
      void bus.send(createEvent("a", { kind }));
    expect(heard).toEqual([]);
    await bus.idle();
    expect(heard.map(({ kind }) => kind)).toEqual(["DATACHANGED", "EOF", "CLOSED"]);
  });

  it("handles a synchronous event before send returns", () => {
    const { bus, heard } = setUp();
    void bus.send(createEvent("a", { synchronous: true, argument: 7 }));
    expect(heard).toMatchObject([{ argument: 7 }]);
  });

  it("calls only declared actions", async () => {
    const { bus, errors } = setUp();
    for (const action of ["double", "constructor", "handle"])
      await bus.send(createEvent("a", { action }));
    await bus.idle();
    expect(errors).toEqual([
      expect.stringContaining('no action "constructor"'),
      expect.stringContaining('no action "handle"'),
    ]);
  });

  it("sends a transaction's result to each replyTo, with the same id", async () => {
    const { bus } = setUp();
    const replies: unknown[] = [];
    for (const name of ["c", "d"])
      bus.add(name, {
        actions: { take: (result, event) => replies.push([name, result, event.transactionId]) },
      });
    await bus.send(
      createEvent("a", {
        action: "double",
        argument: 21,
        replyTo: ["c", "d"],
        replyAction: "take",
        transactionId: "t1",
      }),
    );
    await bus.idle();
    expect(replies).toEqual([
      ["c", 42, "t1"],
      ["d", 42, "t1"],
    ]);
  });

  it("runs a transaction without replyTo, and answers nobody", async () => {
    const { bus, errors, heard } = setUp();
    const given: unknown[] = [];
    bus.add("c", { actions: { take: (argument) => given.push(argument) } });
    bus.connect({ from: "c", to: "b" });
    const event = createEvent("a", { action: "take", transactionId: "t1" });
    await bus.send(event, "c");
    await bus.idle();
    expect([event.kind, given, heard, errors]).toEqual(["TRANSACTION", [null], [], []]);
  });

  it("answers a synchronous transaction before send returns", () => {
    const { bus, heard } = setUp();
    bus.add("c", { actions: { negate: (x) => -Number(x) } });
    const details = { action: "negate", argument: 4, replyTo: "b", synchronous: true };
    void bus.send(createEvent("a", details), "c");
    expect(heard).toMatchObject([{ source: "c", kind: "DATACHANGED", argument: -4 }]);
  });

  it("refuses a name twice, and a queue without room", () => {
    expect(() => setUp().bus.add("a")).toThrow("already");
    expect(() => setUp(0)).toThrow("1 or more");
  });

  it("slows a source to the pace of a slow listener, and drops nothing", async () => {
    const { bus } = setUp(3);
    const handled: unknown[] = [];
    bus.add("slow", { handle: ({ argument }) => sleep(1).then(() => handled.push(argument)) });
    bus.connect({ from: "a", to: "slow" });
    for (let sent = 1; sent <= 20; sent++) {
      await bus.send(createEvent("a", { argument: sent }));
      expect(sent - handled.length).toBeLessThanOrEqual(4);
    }
    await bus.idle();
    expect(handled).toEqual(Array.from({ length: 20 }, (_, at) => at + 1));
  });

  it("reports a listener that throws, and goes on", async () => {
    const { bus, errors, heard } = setUp();
    bus.add("faulty", { handle: () => Promise.reject(new Error("broken")) });
    bus.connect({ from: "a", to: "faulty" });
    for (const synchronous of [true, false]) await bus.send(createEvent("a", { synchronous }));
    await bus.idle();
    expect([errors, heard.length]).toEqual([["faulty: broken", "faulty: broken"], 2]);
  });

  it("refuses a synchronous cycle as it is wired", () => {
    const { bus } = setUp();
    bus.add("c");
    bus.connect({ from: "b", to: "c", synchronous: true });
    bus.connect({ from: "c", to: "a", synchronous: true });
    expect(() => bus.connect({ from: "a", to: "b", synchronous: true })).toThrow("cycle");
  });

  it("does not lock up when two listeners fill each other's queues", async () => {
    const { bus } = setUp(1);
    let count = 0;
    for (const [name, other] of ["xy", "yx"]) {
      bus.add(name, {
        async handle({ argument }) {
          count++;
          const reply = createEvent(name, { argument: Number(argument) - 1 });
          for (let copy = 0; copy < 3 && argument !== 0; copy++) await bus.send(reply, other);
        },
      });
    }
    await bus.send(createEvent("a", { argument: 4 }), "x");
    await bus.idle();
    expect(count).toBe(1 + 3 + 9 + 27 + 81);
  });
});
