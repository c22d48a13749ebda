export const networkCalls = {};
