import type { VersionInfo } from "../../../../main/store/types";

const format = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export const timeOf = ({ createdAt }: VersionInfo): string => format.format(createdAt);

export const titleOf = (version: VersionInfo): string =>
  [timeOf(version), version.label || version.note].filter(Boolean).join(", ");
