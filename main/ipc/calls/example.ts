import { call } from "../define";

export const exampleCalls = {
  /** Adds whatever the example project does not hold yet. */
  "example.fill": call({}).returns(),
};
