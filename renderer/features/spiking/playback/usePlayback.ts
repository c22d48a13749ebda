import { computed, onScopeDispose, reactive, ref, watch } from "vue";
import type { RecordedEvent, Recording } from "../../../../core/spiking";

const PLAY_MS = 8000;

export interface Playback {
  readonly time: number;
  readonly isPlaying: boolean;
  /** The last event that has happened. */
  readonly event: RecordedEvent | undefined;
  /** How many events have happened. */
  readonly passed: number;
  seek(time: number): void;
  step(direction: 1 | -1): void;
  toggle(): void;
}

/** A cursor over a recording. It rests at the end, so that the whole run shows at first. */
export function usePlayback(recording: () => Recording | undefined): Playback {
  const time = ref(0);
  const passed = ref(0);
  const isPlaying = ref(false);
  const events = (): RecordedEvent[] => recording()?.events ?? [];
  const until = (): number => recording()?.until ?? 0;
  let frame = 0;

  function moveTo(wanted: number): void {
    time.value = Math.max(0, Math.min(until(), wanted));
    passed.value = events().findLastIndex((event) => event.time <= time.value) + 1;
  }

  function pause(): void {
    cancelAnimationFrame(frame);
    isPlaying.value = false;
  }

  function play(before: number): void {
    isPlaying.value = true;
    frame = requestAnimationFrame((now) => {
      moveTo(time.value + (until() * Math.max(0, now - before)) / PLAY_MS);
      if (time.value < until()) play(now);
      else pause();
    });
  }

  function toggle(): void {
    if (isPlaying.value) return pause();
    if (time.value >= until()) moveTo(0);
    play(performance.now());
  }

  function seek(wanted: number): void {
    pause();
    moveTo(wanted);
  }

  /** Stepping on from the last event starts again at the first. */
  function step(direction: 1 | -1): void {
    pause();
    const last = events()[passed.value - 1];
    const wanted =
      direction < 0 && last?.time < time.value ? passed.value : passed.value + direction;
    passed.value = Math.min(events().length, wanted > events().length ? 1 : Math.max(0, wanted));
    time.value = events()[passed.value - 1]?.time ?? 0;
  }

  watch(recording, (_, old) => moveTo(time.value >= (old?.until ?? 0) ? Infinity : time.value), {
    immediate: true,
  });
  onScopeDispose(pause);
  const event = computed(() => events()[passed.value - 1]);
  return reactive({ time, passed, isPlaying, event, seek, step, toggle });
}
