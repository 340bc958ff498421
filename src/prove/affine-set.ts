import { setBits, unit } from '../gf2/bits.js';
import { Span } from '../gf2/span.js';
import type { Form, Value } from '../netlist/value.js';

/** The values that a list of bits can take together: each is a form in `rank` free variables, or unknown. */
export class AffineSet {
  readonly rank: number;
  /** Canonical: each bit that does not follow from those before it is a variable of its own. */
  readonly forms: readonly Value[];
  private terms?: (number[] | undefined)[];

  constructor(values: readonly Value[]) {
    const span = new Span();
    span.add(1n);
    this.forms = values.map((value) => {
      if (value === undefined) return undefined;
      return span.add(value) ? unit(span.rank - 1) : span.express(value);
    });
    this.rank = span.rank - 1;
  }

  /** The smallest affine set that holds this one and `values`; `this` itself if it holds them already. */
  joined(values: readonly Value[]): AffineSet {
    if (this.holds(values)) return this;
    // Variable 0 chooses between the two constant terms; the two sides' own variables are kept apart.
    const shift = BigInt(this.rank + 2);
    return new AffineSet(
      this.forms.map((form, index) => {
        const value = values[index];
        if (form === undefined || value === undefined) return undefined;
        return (form & 1n) | (((form ^ value) & 1n) << 1n) | ((form >> 1n) << 2n) | ((value >> 1n) << shift);
      }),
    );
  }

  /** The free bits of `values` give each variable its value; the other bits must then be what their forms say. */
  private holds(values: readonly Value[]): boolean {
    this.terms ??= this.forms.map((form) => (form === undefined ? undefined : setBits(form)));
    const given: Form[] = [1n];
    return this.terms.every((terms, index) => {
      const value = values[index];
      if (terms === undefined) return true;
      if (value === undefined) return false;
      if (terms[0] === given.length) given.push(value);
      return value === terms.reduce((total, term) => total ^ given[term], 0n);
    });
  }
}
