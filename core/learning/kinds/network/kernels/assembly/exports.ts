// What the module offers; ../kernels.ts declares the same for TypeScript.
export { adamUpdate } from "./adam";
export { backward, forward, transpose } from "./batch";
export { addLayer, networkSize, setExamples, setLoss, setParameters, setStep } from "./network";
export { learnOnline } from "./online";
export { average, flush } from "./vector";
