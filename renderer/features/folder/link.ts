import { ref, shallowRef } from "vue";
import type { ChosenFile } from "../../../main/ipc/grants";

/** The folder that the project was last written to, or opened from. */
export const folder = shallowRef<ChosenFile>();

/** One thing is done with a folder at a time. */
export const isBusy = ref(false);
