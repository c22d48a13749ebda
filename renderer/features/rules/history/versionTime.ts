import type { VersionInfo } from "../../../../main/store/types";

const format = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
const toTheSecond = new Intl.DateTimeFormat(undefined, {
  dateStyle: "medium",
  timeStyle: "medium",
});

export const timeOf = ({ createdAt }: VersionInfo): string => format.format(createdAt);

/** With seconds, if one of the `others` was made in the same minute. */
export function titleOf(version: VersionInfo, others: readonly VersionInfo[]): string {
  const minuteOf = ({ createdAt }: VersionInfo): number => Math.floor(createdAt / 60_000);
  const isCrowded = others.some(
    (each) => each.id !== version.id && minuteOf(each) === minuteOf(version),
  );
  const time = isCrowded ? toTheSecond.format(version.createdAt) : timeOf(version);
  return [time, version.label || version.note].filter(Boolean).join(", ");
}
