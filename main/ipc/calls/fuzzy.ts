export const fuzzyCalls = {};
