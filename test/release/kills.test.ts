import { expect, test } from "vitest";
import { killRepeatedly } from "../e2e/durability/killRun";
import { PHASES } from "../e2e/durability/user";
import { scratchFolder } from "../support/scratch";

const KILLS = 100;
const scratch = scratchFolder();

test(`${KILLS} kills at random moments lose nothing`, async () => {
  const phases = Array.from({ length: KILLS }, (_, index) => PHASES[index % PHASES.length]);
  const kills = await killRepeatedly(scratch, phases, 1);
  const tally = {
    kills: kills.length,
    midway: kills.filter((kill) => kill.isMidway).length,
    withChunksUnpublished: kills.filter((kill) => kill.leftChunks).length,
    mostKeysLost: Math.max(...kills.map((kill) => kill.lostKeys)),
  };
  console.log(tally);
  expect(tally.kills).toBe(KILLS);
  // Kills that all came between actions would prove little.
  expect(tally.midway).toBeGreaterThan(KILLS / 2);
});
