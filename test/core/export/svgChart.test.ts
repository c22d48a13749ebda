import { expect, it } from "vitest";
import { svgChart } from "../../../core/export/report/layout";

it.each([1, 800_000, 25_000_000, -4e12])("keeps labels up to %d whole and apart", (most) => {
  const points = [0, most].map((value) => ({ x: value, y: value }));
  const chart = svgChart("c", { x: "x", y: "y" }, [{ points, shape: "dots" }]);
  const labels = (pattern: RegExp) =>
    [...chart.markup.matchAll(pattern)].map(([, x, text]) => ({ x: +x, width: 7 * text.length }));
  const across = labels(/x="([\d.]+)" y="250" text-anchor="middle">([^<]+)/g);
  const edges = across.flatMap(({ x, width }) => [x - width / 2, x + width / 2]);
  expect(across.length).toBeGreaterThan(1);
  expect(edges).toEqual(edges.toSorted((a, b) => a - b));
  expect(edges.at(-1)).toBeLessThanOrEqual(440);
  for (const { x, width } of labels(/<text x="([\d.]+)"[^>]*"end">([^<]+)/g))
    expect(x - width).toBeGreaterThan(16);
});

it.each([0, 3, 1e-310])("gives an axis to values that are all %d", (value) => {
  const points = [{ x: value, y: value }];
  const chart = svgChart("c", { x: "x", y: "y" }, [{ points, shape: "dots" }]);
  expect(chart.markup).toContain('<circle cx="72.0" cy="234.0"');
});
