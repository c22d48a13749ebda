import * as z from "zod";

/** One call that the window may make. Main checks `input` and `control`; the rest are types. */
export interface Call<
  Input extends z.ZodType = z.ZodType,
  Output = unknown,
  Progress = unknown,
  Control extends z.ZodType = z.ZodType,
> {
  input: Input;
  /** What the window may send to the call while it runs, such as a pause. */
  control: Control;
  types?: { output: Output; progress: Progress };
}

export type InputOf<C extends Call> = z.input<C["input"]>;
export type CheckedInputOf<C extends Call> = z.output<C["input"]>;
export type OutputOf<C extends Call> = NonNullable<C["types"]>["output"];
export type ProgressOf<C extends Call> = NonNullable<C["types"]>["progress"];
export type ControlOf<C extends Call> = z.output<C["control"]>;

interface CallBuilder<Input extends z.ZodType, Control extends z.ZodType> {
  returns<Output = void, Progress = never>(): Call<Input, Output, Progress, Control>;
}

/** `call({ item: id }).returns<Result, Progress>()` */
export function call<Shape extends z.ZodRawShape, Control extends z.ZodType = z.ZodNever>(
  shape: Shape,
  control?: Control,
): CallBuilder<z.ZodObject<Shape, z.core.$strict>, Control> {
  return {
    returns: () => ({
      input: z.strictObject(shape),
      control: control ?? (z.never() as unknown as Control),
    }),
  };
}

/** Of an item or a version. */
export const id = z.int().positive();

export const itemName = z.string().trim().min(1, "A name is needed").max(200);
