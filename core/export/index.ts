// Models, rulesets and reports as files that need no Reckon.
export { brianScript } from "./brianScript";
export { toDeclarations, toModule } from "./modelModule";
export { reportPage, warningList } from "./report/layout";
export { rulesetModule } from "./rulesetModule";

export { onnxNotices } from "./onnx/inputs";
export { toOnnx } from "./onnx/onnxModel";

export { type Judgement, modelPage } from "./report/modelPage";
export { rulesetPage } from "./report/rulesetPage";
export { type ReportedRun, textOf } from "./report/trials";

export { moduleSnippets } from "./snippets/moduleSnippets";
export { onnxSnippets } from "./snippets/onnxSnippets";
export type { Snippets } from "./snippets/snippets";
export { pythonSnippet } from "./snippets/pythonSnippet";

export { checkModuleName } from "./python/moduleNames";
export { inputsModuleName, onnxInputsInPython } from "./python/onnxInputs";
export { pythonCheck, toPython } from "./python/python";

export { SQL_DIALECTS, type SqlDialect } from "../formula";
export { sqlCheck } from "./sql/check";
export { toSql } from "./sql/query";
export { sqlSnippet } from "./sql/snippets";
export { moduleCheck, type RulesCase, rulesetModuleCheck } from "./checks/moduleCheck";
export { onnxCheck } from "./checks/onnxCheck";
export { type CheckedRow, type Decision, type ModelDecision, usedBy } from "./decision";
