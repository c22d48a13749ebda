// What the module offers; ../kernels.ts declares the same for TypeScript.
export { prepare } from "./booster";
export { boost, work } from "./rounds";
