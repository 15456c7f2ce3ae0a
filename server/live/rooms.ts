import type { Scene } from '../../shared/scene/scene.ts';
import type { Context } from './context.ts';
import { Refusal } from './failure.ts';
import { allowance } from './limits.ts';
import { Room } from './room.ts';
import type { Tour } from './tour.ts';

/** Rooms by name. An empty room keeps what was presented in it until its place is needed. */
export class Rooms {
  /** The least recently left comes first. */
  readonly #rooms = new Map<string, Room>();
  readonly #create: (name: string) => Room;
  readonly #context: Context;

  constructor(scene: Scene, tour: Tour, context: Context) {
    this.#create = (name) => new Room(name, scene, tour, context);
    this.#context = context;
  }

  get size(): number {
    return this.#rooms.size;
  }

  open(name: string, control: boolean): Room {
    const existing = this.#rooms.get(name);
    if (existing) return existing;

    const { limits } = this.#context;
    const empty = [...this.#rooms].filter(([, room]) => room.size === 0);
    const most = allowance(limits, 'rooms', control);
    if (this.size - empty.length >= most) {
      throw new Refusal('limit', `The server has ${most} rooms in use, and cannot open another.`);
    }
    if (this.size >= limits.rooms) {
      if (!control) throw new Refusal('limit', `The server holds ${this.size} rooms; only a presenter can open more.`);
      this.#rooms.delete(empty[0][0]);
    }
    const room = this.#create(name);
    this.#rooms.set(name, room);
    return room;
  }

  /** To be called when a client has left. */
  release(name: string): void {
    const room = this.#rooms.get(name);
    if (!room || room.size > 0) return;
    this.#rooms.delete(name);
    if (room.presented) this.#rooms.set(name, room);
  }
}
