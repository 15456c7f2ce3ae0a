// The names of feeds and horns on the map: numbered as in the form, and as short as their crowding demands.
import { apart, type Point } from './space.ts';

/** In em: marks that share one name, and the room that a name with its word needs beside and above a mark. */
const ROOM = { shared: 1.1, beside: 5.5, above: 1.1 };

/** Rising numbers, with runs joined: 1–3, 5. */
function numberList(numbers: number[]): string {
  const starts = numbers.filter((number) => !numbers.includes(number - 1));
  const ends = numbers.filter((number) => !numbers.includes(number + 1));
  return starts.map((start, run) => (start === ends[run] ? start : `${start}–${ends[run]}`)).join(', ');
}

/** A name for each point of the screen. Of points that fall together, the last names them all. */
export function sourceNames(word: string, points: Point[], em: number): string[] {
  if (points.length === 1) return [word];
  const groups: number[][] = [];
  points.forEach((point, index) => {
    const group = groups.find((members) => members.some((other) => apart(points[other], point) < ROOM.shared * em));
    if (group) group.push(index);
    else groups.push([index]);
  });
  const bearers = groups.map((members) => members[members.length - 1]);
  const inTheWay = ([x, y]: Point, [otherX, otherY]: Point): boolean =>
    Math.abs(x - otherX) < ROOM.beside * em && Math.abs(y - otherY) < ROOM.above * em;
  const crowded = bearers.some((one) => bearers.some((other) => one !== other && inTheWay(points[one], points[other])));
  return points.map((_, index) => {
    const members = groups[bearers.indexOf(index)] as number[] | undefined;
    if (!members) return '';
    const numbers = numberList(members.map((member) => member + 1));
    return crowded ? numbers : `${word}${members.length > 1 ? 's' : ''} ${numbers}`;
  });
}
