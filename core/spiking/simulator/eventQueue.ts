/** A binary heap of numbered events: the earliest first, and of equal times the lowest number. */
export class EventQueue {
  size = 0;
  private times = new Float64Array(64);
  private events = new Int32Array(64);

  get firstTime(): number {
    return this.size === 0 ? Infinity : this.times[0];
  }

  get first(): number {
    return this.events[0];
  }

  push(time: number, event: number): void {
    if (this.size === this.times.length) this.grow();
    const { times, events } = this;
    let at = this.size++;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (times[parent] < time || (times[parent] === time && events[parent] < event)) break;
      times[at] = times[parent];
      events[at] = events[parent];
      at = parent;
    }
    times[at] = time;
    events[at] = event;
  }

  removeFirst(): void {
    this.size--;
    this.replaceFirst(this.times[this.size], this.events[this.size]);
  }

  replaceFirst(time: number, event: number): void {
    const { times, events, size } = this;
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size) {
        const left = times[child];
        const right = times[child + 1];
        // Added, not branched on: which child is earlier is a coin toss to the processor.
        child += left === right ? Number(events[child + 1] < events[child]) : Number(right < left);
      }
      if (time < times[child] || (time === times[child] && event < events[child])) break;
      times[at] = times[child];
      events[at] = events[child];
      at = child;
    }
    times[at] = time;
    events[at] = event;
  }

  private grow(): void {
    const { times, events, size } = this;
    (this.times = new Float64Array(2 * size)).set(times);
    (this.events = new Int32Array(2 * size)).set(events);
  }
}
