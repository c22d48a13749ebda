/** For reading, not for editing: thousands grouped, and `digits` significant digits in fractions. */
export function formatNumber(value: number | null | undefined, digits = 4): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "–";
  const size = Math.abs(value);
  if (size >= 1e15 || (size < 1e-4 && size > 0))
    return value.toExponential(Math.min(digits, 3) - 1);
  const precision =
    size >= 10 ** (digits - 1)
      ? { maximumFractionDigits: 0 }
      : { maximumSignificantDigits: digits };
  return (value || 0).toLocaleString("en-US", precision);
}

export function formatPercent(fraction: number | null | undefined): string {
  return typeof fraction === "number" && Number.isFinite(fraction)
    ? `${(100 * fraction).toFixed(1)}%`
    : "–";
}
