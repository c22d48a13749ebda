import { computed, ref } from "vue";

const darkQuery = matchMedia("(prefers-color-scheme: dark)");

const isDark = ref(darkQuery.matches);
darkQuery.addEventListener("change", ({ matches }) => (isDark.value = matches));

/** The design tokens as plain colours, for canvases. It changes with the theme. */
export const palette = computed(() => ({
  isDark: isDark.value,
  background: resolve("background"),
  text: resolve("text"),
  muted: resolve("text-muted"),
  border: resolve("border"),
  accent: resolve("accent-text"),
  series: [1, 2, 3, 4, 5, 6, 7, 8].map((number) => resolve(`series-${number}`)),
}));

export function seriesColor(index: number): string {
  return palette.value.series[index % palette.value.series.length];
}

/** `color` is one of the palette's. */
export function withOpacity(color: string, opacity: number): string {
  return color.replace("rgb(", "rgba(").replace(")", `, ${opacity})`);
}

function resolve(token: string): string {
  const probe = document.body.appendChild(document.createElement("i"));
  probe.style.color = `var(--${token})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}
