import type { Code } from "../../../compiler/compiler";
import type { Expression } from "../../../language/checked";
import type { TestCode } from "../../patterns/compile/testCode";
import { NO_KEY, NONE } from "../none";
import { Cell, Cursor } from "./record";

interface SearchStep {
  binds: boolean;
  code: TestCode;
  /** The parts of the hash that come from earlier facts. */
  keys: Expression[];
  tests: Expression[];
  /** It has keys, which cannot fail and need only the fact of the first selector. */
  followsFirst: boolean;
}

/**
 * The `Search` of a rule, with its tests written in, which V8 optimises once and early. It takes up
 * a partial match, follows the newest fact that passes each further join, and puts back what has
 * more to try. No blocking fact ever goes, so a negation is simply judged each time.
 */
export function searchCode(steps: readonly SearchStep[]): Code {
  let depth = 0;
  const parts = steps.map((step, at) =>
    step.binds ? joinCode(step, at, depth++) : negationCode(step, at),
  );
  const sources = steps.map((_, at) => `{facts:$f${at},chains:$c${at}}`);
  return `($rule,[${sources.join()}],$b,$budget)=>({touch:${touchCode(steps)},search(){
let t,$key,$passes,$bound=${NONE},${steps.map((_, at) => `$x${at}`).join()};
for(let $match;($match=$rule.take())!==${NONE};){
const $cells=$rule.cells,$depth=$cells[$match+${Cell.Depth}];
let $row;
${parts.join("\n")}
if($depth<${depth})$match=$rule.extend($match,$bound);
$rule.cells[$match+${Cell.Cursor}]=${Cursor.Fired};
${steps.map(({ binds }, at) => (binds ? `$b[${at}]=$x${at};` : "")).join("")}
return true;}
return false;}})`;
}

/** Alone, each look-up among many facts waits for memory two or three times in a row. */
function touchCode(steps: readonly SearchStep[]): Code {
  const reads = steps.map((step, at) =>
    step.followsFirst ? `${newestCode(step, at)}if($row!==${NONE})$ids^=$f${at}[$row-1].$id;` : "",
  );
  if (!steps[0].binds || reads.join("") === "") return "()=>0";
  return `($from,$to)=>{let t,$key,$row,$ids=0;
for(;$from<$to;$from++){const $x0=$f0[$from];${reads.join("")}}return $ids;}`;
}

/** A longer match gets its record only once the negations after its last join have let it by. */
function joinCode(step: SearchStep, at: number, depth: number): Code {
  const load = `$x${at}=$f${at}[$cells[$match+${Cell.FirstRow + depth}]-1];`;
  if (depth === 0) return load;
  return `if($depth>${depth}){${load}}else{
if($depth<${depth})$match=$rule.extend($match,$bound);
$row=$rule.cells[$match+${Cell.Cursor}];
if($row===${Cursor.Fresh}){$rule.begin($match,${depth});${newestCode(step, at)}}
${firstToPassCode(step, at)}
if($row===${NONE})continue;
$rule.putBack($match,$c${at}.older[$bound=$row]);}`;
}

const negationCode = (step: SearchStep, at: number): Code =>
  `${newestCode(step, at)}${firstToPassCode(step, at)}if($row!==${NONE}){$rule.drop($match);continue;}`;

function newestCode({ code, keys }: SearchStep, at: number): Code {
  const hash = code.inline("$key", keys, mixCode(code, keys), String(NO_KEY));
  return `${hash}$row=$c${at}.newest($key);`;
}

function firstToPassCode({ code, tests }: SearchStep, at: number): Code {
  const test = code.inline("$passes", tests, code.truth(tests), "false");
  return `for(;$row!==${NONE};$row=$c${at}.older[$row]){$x${at}=$f${at}[$row-1];${test}if($passes)break;$budget.left--;}`;
}

export const mixCode = (code: TestCode, parts: readonly Expression[]): Code =>
  parts.reduce((sofar, part) => `$mix(${sofar},${code.value(part)})`, "0");
