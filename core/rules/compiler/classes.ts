import type { Class, Field } from "../language/checked";
import type { Code } from "./compiler";
import type { Emitter } from "./emitter";

export const setterName = (type: Class, field: Field): Code => `set${type.index}_${field.index}`;

/** A constructor that gives every object of the class one shape, and a setter for each field. */
export function emitClass(type: Class, emitter: Emitter): Code {
  const { index, fields } = type;
  const parameters = fields.map(
    ({ index, initial }) => `a${index}=${initial ? emitter.expression(initial) : "null"}`,
  );
  // A field that has held null takes any value. Otherwise V8 lays the class out anew, and converts
  // every object, when a field of small integers first gets another number.
  const blanks = fields.map((field) => `this.f${field.index}=null;`);
  const stores = fields.map(
    (field) => `this.f${field.index}=${checked(type, field, `a${field.index}`, "undefined")};`,
  );
  return [
    `function C${index}(${parameters.join(",")}){${blanks.join("")}${stores.join("")}`,
    "this.$id=0;this.$serial=++serial;this.$seen=null;}",
    `C${index}.prototype=rt.prototypeOf(${index});`,
    ...fields.map((field) => emitSetter(type, field, emitter)),
  ].join("\n");
}

function slotOf(type: Class, field: Field): Code {
  return `rt.outline.classes[${type.index}].fields[${field.index}]`;
}

function checked(type: Class, field: Field, value: Code, line: Code): Code {
  return field.domain ? `inDomain(${value},${slotOf(type, field)},${line})` : value;
}

function emitSetter(type: Class, field: Field, emitter: Emitter): Code {
  const { index } = field;
  const mayBeDate = field.type.kind === "date" || field.type.kind === "object";
  return [
    `function ${setterName(type, field)}(o,x,line){`,
    `if(o===null)unknownObject(${slotOf(type, field)}.name,line);`,
    field.domain ? `${checked(type, field, "x", "line")};` : "",
    `const old=o.f${index};`,
    `if(${mayBeDate ? "!sameValue(old,x)" : "old!==x"}){`,
    `wm.changing(o,${index},old);o.f${index}=x;rt.changes++;}`,
    emitter.probe(`field(o,${index},old,x)`),
    "}",
  ].join("");
}
