import { expect, it } from 'vitest';
import { times } from '../../src/base/lists.js';
import { Random } from '../../src/base/random.js';
import { Agenda } from '../../src/netlist/events.js';

it.each([0, 1, 32, 992, 1023, 1024, 5000])(
  'an agenda of %i places gives those that are due, in order',
  (size) => {
    const random = new Random(size);
    const agenda = new Agenda(size);
    const due = new Set(times(size, (place) => place));
    for (let round = 0; round < 300; round++) {
      const [first, end] = [random.below(size + 1), random.below(size + 1)].sort((a, b) => a - b);
      const taken: number[] = [];
      for (let place = first; (place = agenda.take(place, end)) >= 0;) taken.push(place);
      expect(taken).toEqual([...due].filter((place) => place >= first && place < end).sort((a, b) => a - b));
      for (const place of taken) due.delete(place);
      for (const place of times(Math.min(size, 3), () => random.below(size))) {
        agenda.add(place);
        due.add(place);
      }
    }
  },
);
