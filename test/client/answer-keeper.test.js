import { expect, it } from 'vitest';
import { AnswerKeeper, pose } from '../../client/state/answer-keeper.ts';
import { DEFAULT_PRESET } from '../../shared/scene/presets.ts';

const { scene } = DEFAULT_PRESET;

/** A figure that prints its label and its answer. Each step returns what a user then sees. */
function figure() {
  const element = { dataset: {}, setAttribute: (name, value) => (element[name] = value) };
  let [text, wanted, dragged] = ['', null, false];
  const keeper = new AnswerKeeper({ element, draw: (answer, { label }) => (text = `${label}${answer}`) });
  const look = () => {
    keeper.show(wanted, dragged);
    return element.dataset.answer === 'none' ? null : (element.dataset.fault ?? text);
  };
  return {
    busy: () => element['aria-busy'],
    want(ask, options = {}) {
      wanted = pose({ ask, label: options.label ?? '' }, options.scene ?? scene);
      dragged = options.dragged ?? false;
      return look();
    },
    hear(ask, outcome = { answer: `answer ${ask}` }) {
      keeper.take({ ...pose({ ask, label: '' }, scene), ...outcome });
      return look();
    },
  };
}

it('shows an answer only under its own question and scene, whatever the scene is called', () => {
  const { want, hear, busy } = figure();
  expect([want(1), busy(), hear(1), busy()]).toEqual([null, 'true', 'answer 1', 'false']);
  expect(want(1, { scene: { ...scene, name: 'Other' }, label: 'The ' })).toBe('The answer 1');
  expect(want(1, { scene: { ...scene, frequency: 1e9 } })).toBe(null);
  expect([want(2), hear(1), hear(2)]).toEqual([null, null, 'answer 2']);
});

it('keeps an answer that came while another question was asked, for an undo', () => {
  const { want, hear } = figure();
  expect([want(1), want(2), hear(1), want(1)]).toEqual([null, null, null, 'answer 1']);
});

it('trails a drag with each answer that comes, until a change that is no drag', () => {
  const { want, hear, busy } = figure();
  const drag = (ask) => want(ask, { dragged: true });
  expect([want(1), hear(1), drag(2), drag(3)]).toEqual([null, 'answer 1', 'answer 1', 'answer 1']);
  expect([hear(2), busy()]).toEqual(['answer 2', 'true']);
  expect([want(9), drag(10), hear(3), hear(10)]).toEqual([null, null, null, 'answer 10']);
});

it('treats a refusal as an answer to its own question alone', () => {
  const { want, hear, busy } = figure();
  expect([want(1), hear(1, { fault: 'Too far.' }), busy()]).toEqual([null, 'Too far.', 'false']);
  expect([want(2), hear(2)]).toEqual([null, 'answer 2']);
});
