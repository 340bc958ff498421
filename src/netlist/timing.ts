// Depth: how many target cells lie on a path between registers or ports.
import { most } from '../base/lists.js';
import { combinationalInputsOf, evaluationOrder, inputsOf, isRegistered } from './graph.js';
import { orderedLoopGroups } from './loops.js';
import type { Net, Netlist, Node, Target } from './netlist.js';

export function isInverter(node: Node): boolean {
  return node.kind === 'cell' && node.inputs.length === 1;
}

/** Among gates an inversion is free, as it is in the papers: it turns an XOR into an XNOR. */
export function delayOf(node: Node, target: Target): number {
  return isRegistered(node) || (target === 'gates' && isInverter(node)) ? 0 : 1;
}

/** The levels between a net's arrival at `node` and the end of the path or the node's output. */
export function pinDelayOf(node: Node, net: Net, target: Target): number {
  // A flip-flop has one reset pin, so synthesis joins the reset and the clear in a LUT.
  const joined = node.kind === 'register' && node.reset !== undefined && node.clear?.when === net;
  return joined && target !== 'gates' ? 1 : delayOf(node, target);
}

/**
 * The longest path through `nodes`, which are in evaluation order. Nets driven elsewhere start at their `levels`. It
 * starts at a multicycle register if `multicycle` is set, and otherwise never.
 */
function longestPath(
  netlist: Netlist,
  nodes: readonly Node[],
  levels: Float64Array,
  multicycle = false,
): number {
  const through = (node: Node, nets: readonly Net[]): number =>
    nets.reduce(
      (level, net) => Math.max(level, levels[net] + pinDelayOf(node, net, netlist.target)),
      -Infinity,
    );
  for (const node of nodes) {
    const slow = node.kind === 'register' && node.multicycle === true;
    const start = slow === multicycle ? 0 : -Infinity;
    const level = isRegistered(node) ? start : through(node, combinationalInputsOf(node));
    for (const net of node.outputs) levels[net] = level;
  }
  return most(nodes.map((node) => through(node, inputsOf(node))));
}

const unreached = ({ netCount }: Netlist): Float64Array => new Float64Array(netCount).fill(-Infinity);

export function depthOf(netlist: Netlist): number {
  return longestPath(netlist, evaluationOrder(netlist), new Float64Array(netlist.netCount));
}

/** The longest of the paths that have several cycles. */
export function multicycleDepthOf(netlist: Netlist): number {
  return longestPath(netlist, evaluationOrder(netlist), unreached(netlist), true);
}

/** The longest path that lies on a feedback loop, which no pipelining can shorten. */
export function loopDepthOf(netlist: Netlist): number {
  const levels = unreached(netlist);
  const loops = orderedLoopGroups(netlist).filter((group) => group.length > 1);
  return most(
    loops.map((group) => {
      const nodes = group.map((index) => netlist.nodes[index]);
      const depth = longestPath(netlist, nodes, levels);
      for (const { outputs } of nodes) for (const net of outputs) levels[net] = -Infinity;
      return depth;
    }),
  );
}
