import { readEitherForm, refuseErrors } from "../rules/formats/read";
import { printRuleset } from "../rules/language/print/print";
import { writeXml } from "../rules/formats/xml/writeXml";

/** A ruleset in either form, as tidy text or XML. Only its syntax has to be right. */
export function formatRules(source: string, form: "text" | "xml", file?: string): string {
  const { parsed, locate } = readEitherForm(source);
  refuseErrors(locate(parsed.findings), file);
  return form === "xml" ? writeXml(parsed.syntax) : printRuleset(parsed.syntax);
}
