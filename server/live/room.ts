import type { RequestOf } from '../../shared/wire/requests.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import type { Context } from './context.ts';
import { Stage, type Content, type Spectator } from './stage.ts';
import type { Tour } from './tour.ts';

interface Seat {
  touring: boolean;
  /** Seconds without a presenter after which this client wants the tour. */
  tourAfter: number | null;
  timer?: NodeJS.Timeout;
}

/** Joins and leaves are counted together, or a crowd arriving would send each member a message for every other. */
const AUDIENCE_DELAY_MS = 250;

/** Clients who follow the same presenter. Each watches the room's stage or, while no one presents, the tour. */
export class Room {
  readonly #stage: Stage;
  readonly #tour: Tour;
  readonly #seats = new Map<Spectator, Seat>();
  #lastAction = performance.now();
  #counting = false;

  constructor(name: string, scene: Scene, tour: Tour, context: Context) {
    this.#stage = new Stage(`room ${name}`, { scene, presentation: null, presented: false, tour: null }, context);
    this.#tour = tour;
  }

  get size(): number {
    return this.#seats.size;
  }

  get scene(): Scene {
    return this.#stage.latest.scene;
  }

  get presented(): boolean {
    return this.#stage.latest.presented;
  }

  join(client: Spectator): void {
    this.#seats.set(client, { touring: false, tourAfter: null });
    this.#stage.add(client);
    this.#countAudience();
  }

  leave(client: Spectator): void {
    const seat = this.#seats.get(client);
    clearTimeout(seat?.timer);
    (seat?.touring ? this.#tour : this.#stage).remove(client);
    this.#seats.delete(client);
    this.#countAudience();
  }

  present(author: Spectator, id: number, change: Partial<Content>): void {
    this.#lastAction = performance.now();
    this.#stage.update(change, { author, id });
    for (const [client, seat] of this.#seats) this.#seat(client, seat, false);
  }

  wantTour(client: Spectator, { after, now }: RequestOf<'tour'>): void {
    const seat = this.#seats.get(client);
    if (!seat) return;
    seat.tourAfter = after;
    this.#seat(client, seat, now);
  }

  startTour(): void {
    for (const [client, seat] of this.#seats) if (seat.tourAfter !== null) this.#seat(client, seat, true);
  }

  /** Puts a client before the stage that it is due, and looks again when its wait for the tour is over. */
  #seat(client: Spectator, seat: Seat, tourNow: boolean): void {
    const wait = this.#lastAction + 1000 * (seat.tourAfter ?? Infinity) - performance.now();
    const touring = tourNow || wait <= 0;
    clearTimeout(seat.timer);
    if (!touring && wait < Infinity) seat.timer = setTimeout(() => this.#seat(client, seat, true), wait);
    if (touring === seat.touring) return;

    seat.touring = touring;
    (touring ? this.#stage : this.#tour).remove(client);
    (touring ? this.#tour : this.#stage).add(client);
  }

  #countAudience(): void {
    if (this.#counting) return;
    this.#counting = true;
    setTimeout(() => {
      this.#counting = false;
      for (const { outbox } of this.#seats.keys()) outbox.send({ type: 'audience', count: this.size });
    }, AUDIENCE_DELAY_MS).unref();
  }
}
