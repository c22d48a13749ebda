import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { dateTicks, formatMoment } from "../../../../renderer/features/data/charts/axes";
import { formatCell } from "../../../../renderer/features/data/grid/formatCell";
import {
  columnAt,
  edgesOf,
  ROW_HEIGHT,
  scrollHeightFor,
  scrollScale,
} from "../../../../renderer/features/data/grid/geometry";
import {
  areaOf,
  moveSelection,
  selectionAt,
} from "../../../../renderer/features/data/grid/selection";
import {
  sliderRange,
  usualWindow,
  zoomWithin,
} from "../../../../renderer/features/data/time/timeSettings";

describe("the grid", () => {
  it("finds the column at a position as a scan does", () => {
    const widths = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });
    fc.assert(
      fc.property(widths, fc.integer({ min: -5, max: 100 }), (widths, x) => {
        const pixels = widths.flatMap((width, column) => new Array<number>(width).fill(column));
        expect(columnAt(edgesOf(widths), x)).toBe(
          pixels[Math.max(0, Math.min(x, pixels.length - 1))],
        );
      }),
      { seed: 5 },
    );
  });

  it.each([100, 1e6, 2e7])(
    "scrolls to the last of %d rows within a height that browsers lay out",
    (rows) => {
      const content = rows * ROW_HEIGHT;
      expect(scrollHeightFor(content)).toBeLessThan(2 ** 24);
      expect((scrollHeightFor(content) - 600) * scrollScale(content, 600)).toBeCloseTo(
        content - 600,
        3,
      );
    },
  );

  it("moves and extends the selection as a spreadsheet does", () => {
    const after = (...presses: string[]) =>
      areaOf(
        presses.reduce(
          (selection, press) => {
            const keys = {
              key: press.split("+").at(-1)!,
              shiftKey: /Shift/.test(press),
              ctrlKey: /Ctrl/.test(press),
              metaKey: false,
            };
            return moveSelection(selection, keys, { rows: 50, columns: 4, pageRows: 20 })!;
          },
          selectionAt({ row: 0, column: 0 }),
        ),
        50,
      );
    expect(after("PageDown", "ArrowRight", "Shift+ArrowUp", "Shift+End")).toEqual({
      top: 19,
      bottom: 21,
      left: 1,
      right: 4,
    });
    expect(after("Ctrl+End", "ArrowDown")).toEqual({ top: 49, bottom: 50, left: 3, right: 4 });
    expect(after("ArrowUp", "ArrowLeft")).toEqual({ top: 0, bottom: 50, left: 0, right: 1 });
  });

  it.each([
    [18, 1, "18.0"],
    [18.25, 1, "18.25"],
    [0.1 + 0.2, 6, "0.3000"],
    [5764.36, 6, "5764.36"],
    [1.5e-9, 6, "1.5e-9"],
    [2 ** 53, 0, "9007199254740992"],
    [1e300, 0, "1e+300"],
  ])("writes %d in a column of %d decimals as %s", (value, decimals, text) => {
    expect(formatCell(value, { type: "number", decimals })).toBe(text);
  });

  it("shows the decimal mark that typing takes", () => {
    const preparation = { decimal: "," } as const;
    expect(formatCell(1.375, { type: "number", decimals: 3, preparation })).toBe("1,375");
  });
});

describe("the time axis", () => {
  const labels = (from: string, to: string) => [
    ...dateTicks(Date.parse(`${from}Z`), Date.parse(`${to}Z`), 4).values(),
  ];

  it("has ticks on round times", () => {
    expect(labels("2024-02-28T17:20", "2024-02-29T09:00")).toEqual([
      ["18:00", "2024-02-28"],
      ["00:00", "2024-02-29"],
      ["06:00", ""],
    ]);
    expect(labels("2023-11-15T00:00", "2024-09-01T00:00").flat()).toEqual([
      "2024-01",
      "2024-04",
      "2024-07",
    ]);
    expect(labels("1948-01-01T00:00", "2015-01-01T00:00").flat()).toEqual(["1960", "1980", "2000"]);
  });

  it("writes a moment no longer than it needs", () => {
    const moments = [
      "2024-03-01",
      "2024-03-01 10:00",
      "2024-03-01 00:00:05",
      "2024-03-01 10:00:00.250",
    ];
    for (const text of moments) expect(formatMoment(new Date(`${text} UTC`).getTime())).toBe(text);
  });

  it("keeps a zoom inside the data", () => {
    const whole = { min: 100, max: 200, count: 50 };
    expect(zoomWithin(190, 220, whole)).toEqual({ from: 170, to: 200 });
    expect(zoomWithin(-Infinity, Infinity, whole)).toBeUndefined();
  });

  it("suggests round windows and slider steps", () => {
    expect(usualWindow(7 * 86_400, 10_000, true)).toEqual({ window: 50, unit: "m" });
    expect(usualWindow(8, 9, false).window).toBe(2);
    expect(sliderRange(19.004, 23.175)).toEqual({ min: 19, max: 23.18, step: 0.01 });
  });
});
