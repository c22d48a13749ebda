/** The trainers' names, as flags, settings and model files spell them. The window lists them too. */
export const ALGORITHMS = ["adam", "backprop", "bpmll"] as const;
export type Algorithm = (typeof ALGORITHMS)[number];
