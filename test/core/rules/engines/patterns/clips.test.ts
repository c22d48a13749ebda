import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import {
  closure,
  inviteGuests,
  isValidSeating,
  join,
  manners,
} from "../../../../support/patternPrograms";
import { lacks } from "../../../../support/peers";
import { ENGINES, Session } from "./session";

function askClips(program: string) {
  const input = `${program}\n(exit)\n`;
  return spawnSync("sh", ["-c", "cat | clips -f2 /dev/stdin"], {
    input,
    encoding: "utf8",
    timeout: 20_000,
  }).stdout;
}

function open(source: string, engine: string) {
  return new Session(source.replace("using PatternMatch", "using ENGINE"), engine);
}

describe.skipIf(lacks("clips")).each(ENGINES)("%s beside CLIPS", (engine) => {
  it.each([
    ["the paths of a graph", closure(14)],
    ["a join with negation", join(100)],
  ])("finds %s", (_, { reckon, clips }) => {
    expect(open(reckon, engine).cycle()).toEqual([askClips(clips).trim()]);
  });

  it("seats the guests of Miss Manners in as many firings", () => {
    const guests = inviteGuests(8);
    const { reckon, clips } = manners(guests);
    const session = open(reckon, engine);
    expect(isValidSeating(guests, session.cycle())).toBe(true);
    const { rules, fired } = session.instance.runtime;
    const firings = rules.reduce((sum, rule) => sum + (rule.label ? fired[rule.index] : 0), 0);
    expect(askClips(clips)).toContain(`\n${firings} rules fired`);
  });
});
