// Figures that stay answered: by a query of their own, or by the result that the server sends for each scene.
import type { SolveResult } from '../../shared/results/results.ts';
import type { Answer } from '../../shared/wire/protocol.ts';
import { AnswerKeeper, pose, type Figure, type Posed, type Question } from '../state/answer-keeper.ts';
import { mapState, type App, type AppState } from '../state/app.ts';
import { sameJson } from '../state/store.ts';
import { pageWords } from '../ui/page-words.ts';
import { throttled } from '../ui/timing.ts';
import type { Request } from './connection.ts';

const ASK_INTERVAL_MS = 40;

type Kind = Answer['type'];
type AnswerOf<Type extends Kind> = Extract<Answer, { type: Type }>;
type AskOf<Type extends Kind> = Omit<Extract<Request, { type: Type }>, 'type'>;

/** What a question may depend on. */
export type Subject = Pick<AppState, 'scene' | 'view' | 'selectedFeed'>;

interface Asking<Q> {
  /** Null while the figure is not wanted. */
  question: (subject: Subject) => Q | null;
}

interface StandingQuery<Type extends Kind, Q extends Question> extends Figure<Q, AnswerOf<Type>>, Asking<Q> {
  type: Type;
  /** Keeps the server from this work while other work matters more. */
  waitsWhile?: (state: AppState) => boolean;
}

/** For `waitsWhile`: the map comes before a long search. */
export const mapIsUnderWay = (state: AppState): boolean => ['solving', 'streaming'].includes(mapState(state));

const subjectOf = ({ scene, view, selectedFeed }: AppState): unknown[] => [scene, view, selectedFeed];

/**
 * Asks until the figure has the answer to its present question, whatever happens to the scene or the connection.
 * A question that also depends on the pointer calls the returned function when that moves.
 */
export function standingQuery<Type extends Kind, Q extends Question<AskOf<Type>>>(
  { store, connection }: App,
  query: StandingQuery<Type, Q>,
): () => void {
  const { type, question, waitsWhile } = query;
  const keeper = new AnswerKeeper(query);
  /** The server answers it again for each new scene. */
  let open: { id: number; posed: Posed<Q>; replied: boolean; failed: boolean } | null = null;
  let dragged = false;

  /** The server's scene trails the page's, and points made for one mirror mean nothing on another. */
  function askable(): Posed<Q> | null {
    const { state } = store;
    const scene = state.ready && !waitsWhile?.(state) ? state.served?.scene : undefined;
    return scene ? pose(question({ ...state, scene }), scene) : null;
  }

  const askSoon = throttled(ASK_INTERVAL_MS, () => {
    const posed = open ? null : askable();
    if (!posed || keeper.hasAnswer(posed)) return;
    const id = connection.request({ ...posed.question.ask, type, follow: true } as Request);
    open = { id, posed, replied: false, failed: false };
  });

  function stillServes(request: NonNullable<typeof open>, posed: Posed<Q>): boolean {
    // A request that the server turned away does not follow the scene.
    if (request.failed) return posed.topic === request.posed.topic;
    if (sameJson(posed.question.ask, request.posed.question.ask)) {
      request.posed = posed;
      return true;
    }
    // In a drag one request is out at a time, so that the hand gets answers and the server no queue.
    return dragged && !request.replied && posed.scene === request.posed.scene;
  }

  function update(): void {
    const posed = askable();
    if (open && !(posed && stillServes(open, posed))) {
      connection.cancel(open.id);
      open = null;
    }
    if (posed && !open) askSoon();
    keeper.show(pose(question(store.state), store.state.scene), dragged);
  }

  function receive(id: number | undefined, outcome: { answer: AnswerOf<Type> } | { fault: string }): void {
    if (!open || id !== open.id) return;
    Object.assign(open, { replied: true, failed: 'fault' in outcome });
    keeper.take({ ...open.posed, ...outcome });
    update();
  }

  connection.on<Kind>(type, (message) => receive(message.id, { answer: message as Answer as AnswerOf<Type> }));
  connection.on('error', ({ id, message }) => receive(id, { fault: pageWords(message) }));
  store.watch(
    (state) => [...subjectOf(state), state.served, state.ready, waitsWhile?.(state)],
    (state) => {
      dragged = state.dragged;
      update();
    },
  );
  return () => {
    dragged = true;
    update();
  };
}

/** A figure drawn from the solve's own result. `labels` is the rest of its question. */
export function solvedFigure<Labels extends object>(
  { store }: App,
  figure: Figure<Labels & Question, SolveResult> & { labels: (subject: Subject) => Labels | null },
): void {
  const keeper = new AnswerKeeper(figure);
  let taken: SolveResult | string | null = null;
  const posed = (subject: Subject) => {
    const labels = figure.labels(subject);
    return pose(labels && { ...labels, ask: null }, subject.scene);
  };
  store.watch(
    (state) => [...subjectOf(state), state.result, state.solveFault],
    (state) => {
      const outcome = state.result ?? state.solveFault;
      const solved = state.served && posed({ ...state, scene: state.served.scene });
      if (solved && outcome !== null && outcome !== taken) {
        keeper.take({ ...solved, ...(typeof outcome === 'string' ? { fault: outcome } : { answer: outcome }) });
      }
      taken = solved && outcome;
      keeper.show(posed(state), state.dragged);
    },
  );
}
