// What the module offers; ../kernels.ts declares the same for TypeScript.
export { adamUpdate } from "./adam";
export { backward, forward, transpose } from "./batch";
export { updateLookups } from "./lookup";
export {
  addLayer,
  addLookup,
  lookupsSize,
  networkSize,
  setDropout,
  setLookups,
  setExamples,
  setLoss,
  setParameters,
  setRestraint,
  setStep,
} from "./network";
export { learnOnline } from "./online";
export { areFinite, average, copy, flush } from "./vector";
