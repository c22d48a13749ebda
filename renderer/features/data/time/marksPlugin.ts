import type { Chart, Plugin } from "chart.js";
import type { Span } from "../../../../core/data";
import { palette, withOpacity } from "../../../ui/theme";

export interface Marks {
  /** Shaded behind the line. */
  shaded: Span[];
  /** A strip along the top for each test, and dashed lines at its thresholds. */
  tests: { color: string; spans: Span[]; levels: number[] }[];
}

const STRIP_HEIGHT = 4;
const THINNEST = 1.5;

export function marksPlugin(marks: () => Marks): Plugin<"line"> {
  return {
    id: "marks",
    beforeDatasetsDraw({ ctx, chartArea, scales }: Chart<"line">) {
      const { left, right, top, width, height } = chartArea;
      const fill = (spans: Span[], color: string, y: number, tall: number): void => {
        ctx.beginPath();
        for (const span of spans) {
          const from = Math.max(left - THINNEST, scales.x.getPixelForValue(span[0]));
          const to = Math.min(right, scales.x.getPixelForValue(span[1]));
          if (to >= from) ctx.rect(from, y, Math.max(THINNEST, to - from), tall);
        }
        ctx.fillStyle = color;
        ctx.fill();
      };
      ctx.save();
      ctx.beginPath();
      ctx.rect(left, top, width, height);
      ctx.clip();
      fill(marks().shaded, withOpacity(palette.value.accent, 0.17), top, height);
      ctx.setLineDash([5, 4]);
      marks().tests.forEach(({ color, spans, levels }, index) => {
        fill(spans, color, top + index * (STRIP_HEIGHT + 1), STRIP_HEIGHT);
        ctx.beginPath();
        for (const y of levels.map((level) => scales.y.getPixelForValue(level))) {
          ctx.moveTo(left, y);
          ctx.lineTo(right, y);
        }
        ctx.strokeStyle = color;
        ctx.stroke();
      });
      ctx.restore();
    },
  };
}
