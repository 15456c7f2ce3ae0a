import { InputError } from '../../shared/errors.ts';
import type { Request, RequestOf } from '../../shared/wire/requests.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { parseScene } from '../../shared/scene/schema.ts';
import type { Context } from './context.ts';
import { Refusal } from './failure.ts';
import { Jobs } from './jobs.ts';
import { MapStream } from './map-stream.ts';
import type { Outbox } from './outbox.ts';
import type { Room } from './room.ts';
import { sceneIdOf, type Showing } from './showing.ts';
import type { Content, Spectator } from './stage.ts';

/** Whatever changes a room or starts a solve. */
const needsControl = (request: Request): boolean =>
  ['present', 'start-tour', 'sweep'].includes(request.type) || (request.type === 'pattern' && request.monostatic);

/** A connection that has said hello and sits in a room. */
export class Client implements Spectator {
  readonly outbox: Outbox;
  readonly #room: Room;
  readonly #control: boolean;
  readonly #context: Context;
  readonly #map: MapStream;
  readonly #jobs: Jobs;

  constructor(outbox: Outbox, room: Room, control: boolean, context: Context) {
    this.outbox = outbox;
    this.#room = room;
    this.#control = control;
    this.#context = context;
    this.#map = new MapStream(outbox, context, control);
    this.#jobs = new Jobs(outbox, context, control);
    room.join(this);
  }

  show(showing: Showing): void {
    this.#map.show(showing);
    this.#jobs.show(showing);
  }

  receive(request: Request): void {
    if (!this.#control && needsControl(request)) {
      throw new Refusal(
        'forbidden',
        'This link is view-only. Open the control link to change the room or start a solve.',
      );
    }
    switch (request.type) {
      case 'hello':
        throw new InputError('A connection says hello once. To change rooms, connect again.');
      case 'ping':
        this.outbox.send({ type: 'pong' });
        break;
      case 'present':
        this.#present(request);
        break;
      case 'view':
        this.#map.look(request);
        break;
      case 'tour':
        this.#room.wantTour(this, request);
        break;
      case 'start-tour':
        this.#room.startTour();
        break;
      case 'cancel':
        this.#map.cancel(request.id);
        this.#jobs.cancel(request.id);
        break;
      default:
        this.#jobs.start(request);
    }
  }

  leave(): void {
    this.#map.stop();
    this.#jobs.stop();
    this.#room.leave(this);
  }

  #present({ id, scene, presentation, restore, withinSeconds = Infinity }: RequestOf<'present'>): void {
    const change: Partial<Content> = {};
    if (!restore || !this.#room.presented) {
      if (scene !== undefined) {
        change.scene = parseScene(scene);
        // Refuses what cannot fit while the room still has its last good scene.
        const cost = this.#context.engine.estimate(change.scene);
        if (cost.seconds > withinSeconds && this.#startsSolve(change.scene)) {
          const message = `The solve is estimated to take more than ${withinSeconds} s.`;
          this.outbox.send({ type: 'error', code: 'limit', id, message, cost });
          return;
        }
      }
      if (presentation) change.presentation = presentation;
      if (change.scene ?? change.presentation) change.presented = true;
    }
    this.#room.present(this, id, change);
  }

  #startsSolve(scene: Scene): boolean {
    const sceneId = sceneIdOf(scene);
    return sceneId !== sceneIdOf(this.#room.scene) && !this.#context.solutions.has(sceneId);
  }
}
