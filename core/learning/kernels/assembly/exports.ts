// Passes over the cells of a column; ../cells.ts declares the same for TypeScript. Cells are doubles,
// and every list is followed by a few spare ones, which a pass may read or overwrite.
export { dropGaps, gather, highestRow, isRun, lowestRow, scale } from "./cells";
export { absorb } from "./hash";
export { settleRanks } from "./ranks";
export { addShares, addSquares, addSteps, least, most } from "./sums";
