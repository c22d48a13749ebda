import { describe, expect, it } from "vitest";
import {
  filterOutput,
  type Matrix,
  meanSquaredDifference,
  type Vector,
} from "../../../core/spiking/outputFilter";
import {
  cornersOf,
  describeFunction,
  endTime,
  finishedSegments,
  throughCorners,
  valueAt,
} from "../../../core/spiking/piecewiseLinear";

describe("a piecewise-linear function", () => {
  const shape = { times: [1, 3, 4], gradients: [2, 0, -1] };

  it("has the values worked by hand", () => {
    expect([0, 1, 2, 3, 4, 6, 8, 9].map((time) => valueAt(shape, time))).toEqual([
      0, 0, 2, 4, 4, 2, 0, 0,
    ]);
    expect(valueAt(shape, 6, { startValue: 1 })).toBe(3);
    expect(valueAt(shape, 6, { segments: 1 })).toBe(10);
  });

  it("ends where its last segment reaches 0", () => {
    expect(endTime(shape)).toBe(8);
    expect(endTime(shape, { startValue: 1, segments: 3 })).toBe(9);
    expect(endTime(shape, { startValue: 0, segments: 2 })).toBe(Infinity);
    expect(endTime(shape, { startValue: -3, segments: 1 })).toBe(2.5);
    expect(endTime({ times: [0], gradients: [1] })).toBe(Infinity);
    expect(endTime({ times: [0, 0.1, 0.4], gradients: [3, -1, 0] })).toBe(0.4);
  });

  it("finds the finished segments", () => {
    expect(finishedSegments(shape, 3, false)).toEqual({ value: 0, index: -1 });
    expect(finishedSegments(shape, 3, true)).toEqual({ value: 4, index: 0 });
    expect(finishedSegments(shape, 9, false)).toEqual({ value: 0, index: 2 });
  });

  it("finds the finished segments of a part", () => {
    expect(finishedSegments(shape, 0, true, { startValue: 1 })).toEqual({ value: 1, index: -1 });
    expect(finishedSegments(shape, 6, true, { startValue: 1 })).toEqual({ value: 5, index: 1 });
    expect(finishedSegments(shape, 6, true, { segments: 2 })).toEqual({ value: 4, index: 0 });
  });

  it("refuses lists that do not make segments", () => {
    expect(() => endTime({ times: [0, 1], gradients: [1] })).toThrow("one gradient for each");
    expect(() => valueAt({ times: [], gradients: [] }, 1)).toThrow("segments");
    expect(() => valueAt(shape, 1, { segments: 0 })).toThrow("segments");
  });

  it("converts to corners and to text", () => {
    const { times, values } = cornersOf(shape);
    expect([times, values]).toEqual([
      [1, 3, 4, 8],
      [0, 4, 4, 0],
    ]);
    expect(throughCorners(times, values)).toEqual(shape);
    expect(describeFunction(shape, 2)).toBe("gradient 2 from 1, gradient 0 from 3");
  });
});

describe("the output filter", () => {
  const stream = [
    [0, 0],
    [1, 1],
    [1, 1.1],
    [1, 1.1],
    [1, 1.1],
    [3, 3],
    [3, 3],
  ];
  const waiting = { forwardMany: true, waitForEquilibrium: true, limit: 0.25 };

  it.each([
    [true, false, [1, 2, 3, 4, 5, 6, 7]],
    [false, false, [1]],
    [false, true, [3]],
    [true, true, [3, 5, 7]],
  ])(
    "with forward many %s and wait %s forwards %j",
    (forwardMany, waitForEquilibrium, expected) => {
      const matrices = stream.map((vector) => vector.map((value) => [value]));
      for (const events of [stream, matrices] as (Vector | Matrix)[][]) {
        const heard: number[] = [];
        const filter = filterOutput({ forwardMany, waitForEquilibrium, limit: 0.01 }, (event) =>
          heard.push(events.indexOf(event) + 1),
        );
        for (const event of events) filter(event);
        expect(heard).toEqual(expected);
      }
    },
  );

  it("needs a mean strictly below the limit", () => {
    expect(
      meanSquaredDifference(
        [
          [0, 0],
          [0, 0],
        ],
        [
          [1, 0],
          [0, 0],
        ],
      ),
    ).toBe(0.25);
    expect([[0], [0.5], [0.9]].map(filterOutput(waiting))).toEqual([false, false, true]);
  });

  it("compares vectors with vectors and matrices with matrices, but has one first event", () => {
    expect(meanSquaredDifference([0, 0], [1, 3])).toBe(5);
    const mixed: (Vector | Matrix)[] = [[1], [[1]], [1], [[1]]];
    expect(mixed.map(filterOutput(waiting))).toEqual([false, false, true, true]);
    const once = filterOutput({ ...waiting, forwardMany: false });
    expect(mixed.map(once)).toEqual([false, false, true, false]);
  });

  it("is not fooled by a reused array, a new shape or NaN", () => {
    const filter = filterOutput(waiting);
    const reused = [0];
    filter(reused);
    reused[0] = 5;
    expect([reused, [5, 5], [NaN, 5], [NaN, 5]].map(filter)).toEqual([false, false, false, false]);
  });
});
