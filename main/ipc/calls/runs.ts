export const runCalls = {};
