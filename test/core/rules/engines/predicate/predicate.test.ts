import { describe, expect, it } from "vitest";
import { Recorder } from "../../../../../core/rules/debug/journal/recorder";
