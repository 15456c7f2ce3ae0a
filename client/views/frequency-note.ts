// A note beside a frequency field, for a bare number that was likely meant in MHz or GHz.
import { parseFrequency } from '../../shared/text/quantities.ts';
import { frequencyWarning } from '../../shared/text/unit-slips.ts';
import { attempt } from '../ui/controls.ts';
import { h, setText } from '../ui/dom.ts';

export function frequencyNote(name: string) {
  const element = h('p', { class: 'note', role: 'status' });
  let entry: { text: string; hertz: number } | null = null;
  const show = (hertz: number): void =>
    setText(element, (entry?.hertz === hertz ? frequencyWarning(name, hertz, entry.text) : undefined) ?? '');
  return {
    element,
    /** The field then shows the value with a unit, so the text is kept here. The field reports its own faults. */
    entered: (text: string): void => {
      attempt(
        () => {
          entry = { text, hertz: parseFrequency(text) };
          show(entry.hertz);
        },
        () => (entry = null),
      );
    },
    /** The note lasts while the field holds the value that was typed. */
    show,
  };
}
