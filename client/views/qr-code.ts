import { encode } from 'uqr';
import { underBase } from '../net/base.ts';
import type { App } from '../state/app.ts';
import { createSvg, h, setText } from '../ui/dom.ts';

/** The room's view-only link. Hidden on loopback, where no one else could open it. */
export function qrCode({ store }: App): HTMLElement {
  const { svg, element } = createSvg('qr-code');
  const modules = svg.attr('role', 'img').attr('aria-label', 'QR code of the view-only link').append('path');
  const address = h('span', { class: 'address', 'data-testid': 'view-link' });
  const figure = h(
    'figure',
    { class: 'qr' },
    element,
    h('figcaption', {}, h('strong', {}, 'Follow on your phone'), address),
  );
  store.watch(
    ({ viewLink }) => [viewLink],
    ({ viewLink }) => {
      figure.hidden = viewLink === null;
      if (viewLink === null) return;
      const link = underBase(viewLink);
      const { data, size } = encode(link, { border: 3 });
      svg.attr('viewBox', `0 0 ${size} ${size}`);
      modules.attr('d', data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x},${y}h1v1h-1z` : ''))).join(''));
      setText(address, link);
    },
  );
  return figure;
}
