// Passes over the cells of a column; ../plainCells.ts has the same in TypeScript. Cells are doubles,
// and every list is followed by a few spare ones, which a pass may read or overwrite.
export { dropGaps, gather, scale } from "./cells";
export { absorb } from "./hash";
export { countBelow, keepWithin, settleRanks } from "./ranks";
export { addShares, addSquares, addSteps, least, most } from "./sums";
