export const rulesetCalls = {};
