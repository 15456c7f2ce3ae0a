// Questions to the server about the scene on show.
import type { Answer } from '../../shared/wire/protocol.ts';
import type { App, AppState } from '../state/app.ts';
import { throttled } from '../ui/timing.ts';
import type { Request } from './connection.ts';

const ASK_INTERVAL_MS = 40;

type Kind = Answer['type'];
type AnswerOf<Type extends Kind> = Extract<Answer, { type: Type }> & { sceneId: string };

export interface StandingQuery<Type extends Kind> {
  type: Type;
  /** Is marked `aria-busy` while what it shows is out of date, and given `data-fault` if the server refuses. */
  element: HTMLElement;
  /** The values that the question depends on. */
  inputs: (state: AppState) => unknown[];
  /** Null while nothing is to be asked. */
  question: (state: AppState) => Omit<Extract<Request, { type: Type }>, 'type'> | null;
  answer: (answer: AnswerOf<Type>, state: AppState) => void;
}

/** Asks whenever the inputs change, and is answered again for every new scene. */
export function standingQuery<Type extends Kind>({ store, connection }: App, query: StandingQuery<Type>): void {
  const { type, element } = query;
  let id: number | null = null;

  const ask = throttled(ASK_INTERVAL_MS, () => {
    connection.cancel(id);
    const question = store.state.ready ? query.question(store.state) : null;
    id = question && connection.request({ ...question, type, follow: true } as Request);
    if (!question && store.state.ready) element.ariaBusy = 'false';
  });
  const finish = (fault?: string): void => {
    element.ariaBusy = 'false';
    if (fault === undefined) delete element.dataset.fault;
    else element.dataset.fault = fault;
  };

  store.watch(
    (state) => [state.ready, ...query.inputs(state)],
    () => {
      // An answer to the old question may be on its way, and must not be read as one to the new.
      connection.cancel(id);
      id = null;
      element.ariaBusy = 'true';
      ask();
    },
  );
  store.watch(
    ({ served }) => [served?.id],
    () => {
      if (id !== null) element.ariaBusy = 'true';
    },
  );
  connection.on<Kind>(type, (message) => {
    if (message.id !== id) return;
    finish();
    query.answer(message as Answer as AnswerOf<Type>, store.state);
  });
  connection.on('error', (failure) => {
    if (failure.id === id) finish(failure.message);
  });
}
