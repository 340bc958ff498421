import { FAN_IN, type Formula, HIGH, LOW } from './netlist.js';

/** Replaces each leaf. */
export function substitute(formula: Formula, replace: (leaf: number) => Formula): Formula {
  if (typeof formula === 'number') return replace(formula);
  return { op: formula.op, operands: formula.operands.map((operand) => substitute(operand, replace)) };
}

export function leavesOf(formula: Formula, leaves: number[] = []): number[] {
  if (typeof formula === 'number') leaves.push(formula);
  else for (const operand of formula.operands) leavesOf(operand, leaves);
  return leaves;
}

function negate(formula: Formula): Formula {
  if (formula === LOW || formula === HIGH) return formula ^ 1;
  if (typeof formula !== 'number' && formula.op === 'not') return formula.operands[0];
  return { op: 'not', operands: [formula] };
}

function flatten(op: 'and' | 'or' | 'xor', operands: readonly Formula[]): readonly Formula[] {
  if (operands.every((operand) => typeof operand === 'number')) return operands;
  return operands.flatMap((operand) =>
    typeof operand !== 'number' && operand.op === op ? operand.operands : operand,
  );
}

function junction(op: 'and' | 'or', operands: readonly Formula[]): Formula {
  const neutral = op === 'and' ? HIGH : LOW;
  const terms = [...new Set(flatten(op, operands))].filter((term) => term !== neutral);
  if (terms.includes(neutral ^ 1)) return neutral ^ 1;
  return terms.length > 1 ? { op, operands: terms } : (terms[0] ?? neutral);
}

function parity(operands: readonly Formula[]): Formula {
  const isNewNet = (operand: Formula, index: number): boolean =>
    typeof operand === 'number' && operand > HIGH && operands.indexOf(operand) === index;
  if (operands.length > 1 && operands.length <= FAN_IN.lut6 && operands.every(isNewNet))
    return { op: 'xor', operands };
  let inverted = false;
  const plain = operands.map((operand) => {
    if (operand !== HIGH && (typeof operand === 'number' || operand.op !== 'not')) return operand;
    inverted = !inverted;
    return negate(operand);
  });
  const odd = new Set<Formula>();
  for (const term of flatten('xor', plain)) if (term !== LOW && !odd.delete(term)) odd.add(term);
  const terms = [...odd];
  const total: Formula = terms.length > 1 ? { op: 'xor', operands: terms } : (terms[0] ?? LOW);
  return inverted ? negate(total) : total;
}

function choice([select, low, high]: readonly Formula[]): Formula {
  if (select === LOW || low === high) return low;
  if (select === HIGH) return high;
  if (low === LOW) return junction('and', [select, high]);
  if (low === HIGH) return junction('or', [negate(select), high]);
  if (high === LOW) return junction('and', [negate(select), low]);
  if (high === HIGH) return junction('or', [select, low]);
  return { op: 'mux', operands: [select, low, high] };
}

/** Folds constants and repeats out of a formula whose leaves are nets. */
export function simplify(formula: Formula): Formula {
  if (typeof formula === 'number') return formula;
  const operands = formula.operands.map(simplify);
  switch (formula.op) {
    case 'not':
      return negate(operands[0]);
    case 'xor':
      return parity(operands);
    case 'mux':
      return choice(operands);
    default:
      return junction(formula.op, operands);
  }
}

/** By operator and count. Most cells are one operator over all their inputs, and a core may have a million. */
const plainFormulas: Record<string, Formula[]> = {};

/** Turns a formula whose leaves are nets into a cell's inputs and a formula over their positions. */
export function overPositions(formula: Formula): { inputs: number[]; formula: Formula } {
  if (typeof formula !== 'number') {
    const { op, operands } = formula;
    if (
      operands.every((operand, index) => typeof operand === 'number' && operands.indexOf(operand) === index)
    ) {
      const plain = ((plainFormulas[op] ??= [])[operands.length] ??= { op, operands: [...operands.keys()] });
      return { inputs: operands.slice() as number[], formula: plain };
    }
  }
  const inputs = [...new Set(leavesOf(formula))];
  return { inputs, formula: substitute(formula, (net) => inputs.indexOf(net)) };
}
