import { InputError } from '../../shared/errors.ts';
import { REQUEST_LIMITS } from '../../shared/wire/limits.ts';
import type { Progress } from '../../shared/results/results.ts';
import type { RequestOf } from '../../shared/wire/requests.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { sampleCount as sweepSize } from '../../shared/sweep/grid.ts';
import { checkWindow } from '../../shared/wire/tiles.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { sampleCount } from '../formats/map-request.ts';
import { CANCELLED, unlessAborted } from './cancel.ts';
import { PRIORITY, type Context } from './context.ts';
import type { Collector, FileContent } from './downloads.ts';
import { describeFailure, Refusal } from './failure.ts';
import { solutionFile, sweepFile } from './files.ts';
import type { Outbox } from './outbox.ts';
import { answerQuery, type Query } from './queries.ts';
import type { Showing } from './showing.ts';
import { type FinishedSweep, samplesInOrder, sweepAskedBy } from './sweeps.ts';

type JobRequest = Query | RequestOf<'sweep' | 'download'>;

interface Job {
  request: JobRequest;
  controller?: AbortController;
  /** Set once it has what it needs of its scene, and goes on whatever the room shows next. */
  detached?: boolean;
}

/** A download reports its progress in this many steps at most. */
const PROGRESS_STEPS = 50;

const isLong = (request: JobRequest): boolean =>
  ['sweep', 'download', 'exposure'].includes(request.type) || (request.type === 'pattern' && request.monostatic);

function checkMapDownload(file: Extract<RequestOf<'download'>['file'], { kind: 'map' }>, scene: Scene): void {
  const [samples, most] = [sampleCount(file), REQUEST_LIMITS.downloadSamples];
  if (samples > most) {
    throw new Refusal('limit', `The map has ${samples} samples; a download takes ${most}, the command line more.`);
  }
  checkWindow(file, wavelengthInUnits(scene));
}

/** One client's open requests, other than its view. One that a new scene overtakes starts again on that scene. */
export class Jobs {
  readonly #outbox: Outbox;
  readonly #context: Context;
  readonly #collector: Collector;
  readonly #open = new Map<number, Job>();
  #showing: Showing | undefined;
  #lastSweep: FinishedSweep | undefined;

  constructor(outbox: Outbox, context: Context, control: boolean) {
    this.#outbox = outbox;
    this.#context = context;
    this.#collector = { control };
  }

  show(showing: Showing): void {
    this.#showing = showing;
    for (const job of this.#open.values()) if (!job.detached) this.#run(job);
  }

  start(request: JobRequest): void {
    if (this.#open.has(request.id)) throw new InputError(`Request ${request.id} is still open. Use a new id.`);
    for (const [id, job] of this.#open) {
      if (request.slot !== undefined && job.request.slot === request.slot) this.cancel(id);
    }
    const { openRequests, longRequests } = this.#context.limits;
    if (this.#open.size >= openRequests) throw new Refusal('limit', `A client may have ${openRequests} open requests.`);
    if (isLong(request) && [...this.#open.values()].filter((job) => isLong(job.request)).length >= longRequests) {
      throw new Refusal('limit', `A client may run ${longRequests} sweeps, downloads or exposure searches at once.`);
    }
    const job = { request };
    this.#open.set(request.id, job);
    this.#run(job);
  }

  cancel(id: number): void {
    this.#open.get(id)?.controller?.abort(CANCELLED);
    this.#open.delete(id);
  }

  stop(): void {
    for (const id of this.#open.keys()) this.cancel(id);
    this.#context.downloads.abandon(this.#collector);
  }

  #run(job: Job): void {
    const { request } = job;
    if (!this.#showing) return;
    job.controller?.abort(CANCELLED);
    const { signal } = (job.controller = new AbortController());
    void this.#perform(job, this.#showing, signal)
      .catch((error: unknown) => {
        if (!signal.aborted) this.#outbox.send({ ...describeFailure(error, this.#context.log), id: request.id });
      })
      .finally(() => {
        if (!signal.aborted && !('follow' in request && request.follow)) this.#open.delete(request.id);
      });
  }

  async #perform(job: Job, showing: Showing, signal: AbortSignal): Promise<void> {
    const { request } = job;
    if (request.type === 'sweep') {
      job.detached = true;
      await this.#sweep(request, showing, signal);
    } else if (request.type === 'download') {
      const make = (): Promise<FileContent> => this.#file(job, request, showing, signal);
      const link = await this.#context.downloads.prepare(make, this.#collector, signal);
      if (!signal.aborted) this.#outbox.send({ type: 'download', id: request.id, ...link });
    } else {
      await this.#outbox.deliver(await answerQuery(request, showing, this.#context, signal), signal);
    }
  }

  async #sweep(request: RequestOf<'sweep'>, { scene, owner }: Showing, signal: AbortSignal): Promise<void> {
    const sweep = sweepAskedBy(request, scene);
    const count = sweepSize(sweep);
    const finished: FinishedSweep = { sweep, samples: [] };
    const work = { signal, owner, priority: PRIORITY.background };
    for await (const sample of samplesInOrder(this.#context.engine, sweep, work)) {
      const index = finished.samples.push(sample) - 1;
      if (index === count - 1) this.#lastSweep = finished;
      await this.#outbox.deliver({ type: 'sweep', id: request.id, index, count, sample }, signal);
    }
  }

  async #file(
    job: Job,
    { id, file }: RequestOf<'download'>,
    showing: Showing,
    signal: AbortSignal,
  ): Promise<FileContent> {
    job.detached = file.kind === 'sweep';
    if (file.kind === 'sweep') return sweepFile(file.format, this.#lastSweep);
    if (file.kind === 'map') checkMapDownload(file, showing.scene);
    const { solution } = await unlessAborted(showing.solved, signal);
    signal.throwIfAborted();
    job.detached = true;

    let reported = 0;
    const onProgress = ({ fraction }: Progress): void => {
      if (fraction - reported < 1 / PROGRESS_STEPS || signal.aborted) return;
      reported = fraction;
      this.#outbox.send({ type: 'progress', id, fraction });
    };
    const work = { signal, onProgress, owner: showing.owner, priority: PRIORITY.background };
    return solutionFile(file, this.#context.engine, solution, showing.scene, work);
  }
}
