// A model or a ruleset as files that run without Reckon, with a check that proves them.
import { type Notice, ReckonError, toNotice } from "../../base";
import { pythonCheck, pythonSnippet, sqlCheck, sqlSnippet, toPython, toSql } from "../../export";
import { checkModuleName } from "../../export";
import type { QuestionControl } from "../questions/inquiry";
import type { ExportOptions, ExportPlace } from "./places";
import { endingFor, optionsFor, PLACE_NAMES, placeOf } from "./places";
import type { Checked, ExportSubject, Subject, Written } from "./subjects";
import { openSubject } from "./subjects";

export interface Exported extends Written {
  /** Its file is the last. `command` runs it from their folder, unless it is a query. */
  check?: { file: string; rows: number; command?: string };
}

/** `fileName` has no folder. */
type Request = ExportOptions & { fileName: string };

const PLACES = Object.keys(PLACE_NAMES) as ExportPlace[];
/** Each takes all that those before it do. */
const FALLBACKS = ["python", "js"] as const;

/** A refusal has its line, and remedies that name only places which do take the subject. */
export async function exportDecision(
  given: ExportSubject,
  request: Request,
  control: QuestionControl = {},
): Promise<Exported> {
  const place = placeOf(request.fileName, request);
  const misnamed = faultInName(place, request.fileName);
  if (misnamed) throw misnamed;
  const subject = openSubject(given, control);
  const written = attempt(subject, place, request);
  if (written instanceof ReckonError) {
    const able = (place === "js" ? [] : FALLBACKS).find(
      (other) => other !== place && !(attempt(subject, other, request) instanceof ReckonError),
    );
    throw ReckonError.from(refusalOf(written, able));
  }
  if (!request.check) return written;
  const { name, script, runner, rows, notices } = await checkOf(subject, place, request);
  const argument = /^\w[\w.-]*$/.test(name) ? name : `'./${name.replaceAll("'", "'\\''")}'`;
  return {
    snippets: written.snippets,
    files: [...written.files, { name, content: script }],
    notices: [...written.notices, ...notices],
    check: { file: name, rows: rows.length, command: runner && `${runner} ${argument}` },
  };
}

export interface PlaceOffer {
  place: ExportPlace;
  title: string;
  options: ExportOptions;
  /** A name that will do there. */
  fileName: string;
  /** Why it cannot run there. */
  refusal?: Notice;
}

/** Each place where such a subject might run. `stem` starts the files' names, and has no dot. */
export function exportPlaces(given: ExportSubject, stem: string): PlaceOffer[] {
  const subject = openSubject(given, {});
  return PLACES.filter((place) => place !== "onnx" || "model" in given).map((place) => {
    const plain = `${stem}.${endingFor(place)}`;
    const fileName = faultInName(place, plain) ? `my_${plain}` : plain;
    const written = attempt(subject, place, { fileName });
    const refusal = written instanceof ReckonError ? refusalOf(written) : undefined;
    return { place, title: PLACE_NAMES[place], options: optionsFor(place), fileName, refusal };
  });
}

function faultInName(place: ExportPlace, fileName: string): ReckonError | undefined {
  try {
    if (place === "python") checkModuleName(stemOf(fileName));
  } catch (error) {
    if (error instanceof ReckonError) return error.at({ file: fileName });
    throw error;
  }
}

/** Names `able` in place of the writer's guess at another format. */
function refusalOf(error: ReckonError, able?: (typeof FALLBACKS)[number]): Notice {
  const remedies = error.remedies.filter(({ options = {} }) => !("format" in options));
  if (able) remedies.push({ text: `${PLACE_NAMES[able]} can take it.`, options: { format: able } });
  return { ...toNotice(error), remedies };
}

function attempt(subject: Subject, place: ExportPlace, request: Request): Written | ReckonError {
  try {
    return write(subject, place, request);
  } catch (error) {
    if (error instanceof ReckonError) return error.at({ file: subject.file });
    throw error;
  }
}

const stemOf = (fileName: string): string => fileName.replace(/(?<=.)\.\w+$/, "");

function write(subject: Subject, place: ExportPlace, { fileName, from, prefix }: Request): Written {
  if (place === "js" || place === "onnx") return subject.write(place, fileName);
  const { decision, notices } = subject.decision();
  const [content, snippet] =
    place === "python"
      ? [toPython(decision), { language: place, code: pythonSnippet(decision, stemOf(fileName)) }]
      : [toSql(decision, { dialect: place, from, prefix }), sqlSnippet(place, fileName, from)];
  return { files: [{ name: fileName, content }], snippets: [snippet], notices };
}

async function checkOf(
  subject: Subject,
  place: ExportPlace,
  { fileName, from, prefix }: Request,
): Promise<Checked & { name: string; script: string; runner?: string }> {
  const stem = stemOf(fileName);
  if (place === "js")
    return { ...(await subject.check(place, fileName)), name: `${stem}.check.mjs`, runner: "node" };
  if (place === "onnx") {
    const name = `${stem}_onnx_check.py`;
    return { ...(await subject.check(place, fileName)), name, runner: "python" };
  }
  const { decision } = subject.decision();
  const checked = await subject.checked();
  if (place === "python") {
    const script = pythonCheck(decision, stem, checked.rows);
    return { ...checked, script, name: `${stem}_check.py`, runner: "python" };
  }
  const script = sqlCheck(decision, { dialect: place, from, prefix }, checked.rows);
  return { ...checked, script, name: `${stem}.check.sql` };
}
