import * as z from "zod/mini";
import { storedForEach } from "../rules/storedForEach";

/** The inputs that "What would it take?" leaves as they are, such as an applicant's age. */
export const useFixedInputs = storedForEach(
  "fixedInputs",
  (stored) => z.array(z.string()).safeParse(stored).data ?? [],
);
