type Task = () => Promise<void>;

/** One listener's queue: its tasks run one at a time, in order. They must not reject. */
export class Mailbox {
  /** Settles when the queue has run empty. */
  draining: Promise<void> | undefined;
  /** The full mailboxes that this one's listener is waiting to post to. */
  private readonly waitsFor: Mailbox[] = [];
  private readonly queue: Task[] = [];
  private readonly held: { task: Task; admit(): void }[] = [];

  constructor(private readonly capacity: number) {}

  /**
   * Resolves once there is room for the task. Two listeners that waited for each other would wait
   * for ever, so a task that would close such a circle is let in at once.
   */
  async post(task: Task, sender?: Mailbox): Promise<void> {
    if (this.queue.length < this.capacity || (sender && this.dependsOn(sender))) {
      this.queue.push(...this.held.splice(0).map(admitted), task);
      this.draining ??= Promise.resolve().then(() => this.drain());
      return;
    }
    sender?.waitsFor.push(this);
    await new Promise<void>((admit) => this.held.push({ task, admit }));
    sender?.waitsFor.splice(sender.waitsFor.indexOf(this), 1);
  }

  private dependsOn(other: Mailbox): boolean {
    return this === other || this.waitsFor.some((awaited) => awaited.dependsOn(other));
  }

  private async drain(): Promise<void> {
    for (let task; (task = this.queue.shift());) {
      if (this.queue.length < this.capacity)
        this.queue.push(...this.held.splice(0, 1).map(admitted));
      await task();
    }
    this.draining = undefined;
  }
}

function admitted(held: { task: Task; admit(): void }): Task {
  held.admit();
  return held.task;
}
