import { ReckonError } from "../../core/base";
import type { StoreProcess } from "../store/storeProcess";
import type { JobListener, JobMethods } from "./context";
import { type Forked, forkWorker } from "./fork";

const GRACE_MS = 150;
const SPARE_DELAY_MS = 300;

/** How a call ends when its process was ended on purpose. */
export class Cancelled extends Error {}

interface JobProcess extends Forked<JobMethods> {
  leaveStore(): Promise<void>;
}

/** The job processes of one project. Each serves one name, so ending one touches no other. */
export class JobPool {
  private readonly named = new Map<string, JobProcess>();
  /** Started ahead of need, so that a job does not wait for a process to load. */
  private spare: JobProcess | undefined;
  private spareTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly store: StoreProcess,
    private readonly listener: JobListener,
  ) {
    this.spare = this.fork();
  }

  run(process: string, task: number, name: string, input: unknown): Promise<unknown> {
    if (!this.named.has(process)) this.named.set(process, this.takeSpare());
    return this.named.get(process)!.remote.run(task, name, input);
  }

  async control(process: string, task: number, control: unknown): Promise<void> {
    await this.named.get(process)?.remote.control(task, control);
  }

  /** Ends a process. Once this returns, it can change the project no more. */
  async end(process: string): Promise<void> {
    const job = this.named.get(process);
    if (!job) return;
    this.named.delete(process);
    job.remote.abort().catch(() => {});
    job.close(new Cancelled());
    setTimeout(job.kill, GRACE_MS);
    await job.leaveStore();
  }

  /** For when the window that started the work is gone. */
  async endAll(): Promise<void> {
    await Promise.all([...this.named.keys()].map((process) => this.end(process)));
  }

  async close(): Promise<void> {
    clearTimeout(this.spareTimer);
    this.spare?.kill();
    await this.endAll();
  }

  private takeSpare(): JobProcess {
    const job = this.spare ?? this.fork();
    this.spare = undefined;
    clearTimeout(this.spareTimer);
    this.spareTimer = setTimeout(() => (this.spare = this.fork()), SPARE_DELAY_MS);
    return job;
  }

  private fork(): JobProcess {
    const { port, disconnect } = this.store.addClient();
    const job = { ...forkWorker<JobMethods>("job", this.listener), leaveStore: disconnect };
    job.child.postMessage("store", [port]);
    job.child.once("exit", () => {
      if (this.spare === job) this.spare = undefined;
      for (const [name, other] of this.named) if (other === job) this.named.delete(name);
      job.close(
        new ReckonError("The process doing this work stopped, perhaps for lack of memory.", {
          hint: "The project is unharmed. Try again, with less data if it happens twice.",
        }),
      );
    });
    return job;
  }
}
