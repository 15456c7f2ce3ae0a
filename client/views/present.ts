// The dialog from which a demonstration is run: the room, its display, the audience's link and the tour.
import { InputError } from '../../shared/errors.ts';
import { REQUEST_LIMITS } from '../../shared/wire/limits.ts';
import { roomAddress } from '../state/address-bar.ts';
import { notify, type App } from '../state/app.ts';
import { encodeLink } from '../state/link.ts';
import { button, dialog, textField } from '../ui/controls.ts';
import { h, setAria, setText } from '../ui/dom.ts';
import { icon } from '../ui/icons.ts';
import { qrCode } from './qr-code.ts';

export function presentButton(app: App): HTMLElement {
  const { store, connection } = app;
  const room = textField({
    label: 'Room',
    words: true,
    commit(text) {
      const name = text.trim();
      if (name === '' || name.length > REQUEST_LIMITS.roomNameLength) {
        throw new InputError(`A room's name has 1 to ${REQUEST_LIMITS.roomNameLength} characters.`);
      }
      if (name !== store.state.room) location.assign(roomAddress('/', name) + encodeLink(store.state));
    },
  });
  const company = h('p', { class: 'hint' });
  const display = h('a', { class: 'button primary', target: '_blank' }, 'Open the display');
  const tour = button('Start the tour', () => {
    connection.send({ type: 'start-tour' });
    element.close();
    notify(app, 'The room’s displays now tour the presets. Change anything to take them back.');
  });
  const alone = h(
    'p',
    { class: 'hint' },
    'Only this computer can reach the server. For wall screens and phones, start it with ',
    h('code', {}, '--host 0.0.0.0'),
    ', and their link appears here as a QR code.',
  );
  const element = dialog(
    'Present',
    room.element,
    company,
    h('div', { class: 'buttons' }, display, tour),
    qrCode(app),
    alone,
  );

  const count = h('span', { class: 'count' });
  store.watch(
    (state) => [state.room, state.audience, state.control, state.viewLink],
    (state) => {
      const others = state.audience - 1;
      const now =
        others === 0 ? 'No one else is here yet' : `${others} other ${others > 1 ? 'pages are' : 'page is'} here`;
      room.set(state.room);
      setText(company, `Every page in a room shows the presenter’s scene, view and probes. ${now}.`);
      setText(count, others > 0 ? String(others) : '');
      display.href = roomAddress('/display', state.room);
      tour.disabled = !state.control;
      alone.hidden = state.viewLink !== null;
    },
  );
  const opener = button([icon('screen'), h('span', { class: 'wide-only' }, 'Present'), count], () =>
    element.showModal(),
  );
  setAria(opener, 'label', 'Present');
  return opener;
}
