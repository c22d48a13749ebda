export const debugCalls = {};
