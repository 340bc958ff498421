// Where a core's cells go.
import { sum } from '../base/lists.js';
import { cellCountOf, type Cost, isCounted } from '../netlist/cost.js';
import { loopGroups } from '../netlist/loops.js';
import type { Netlist } from '../netlist/netlist.js';

/** By the names of the sections that builders make. Any other section is a part under its own name. */
const PARTS: Readonly<Record<string, RegExp>> = {
  mask: /^(mask|drop|keep)$/,
  'data network': /^(step|begin|word|sum|data|input|feedback)$/,
  tail: /^(count|shift|rebase|stride|decode|back\d+|align|splice|seed|tail|residue)$/,
  output: /^(finish|compare|verdict|place|insert|offer|strip|output)$/,
  control: /^(glue|control|ready|stall|handshake|spill|length|ended)$/,
};

/** The LUTs, or XOR gates, of each part. They add up to the core's count. */
export function partsOf(netlist: Netlist, cost: Cost): Record<string, number> {
  const looped = new Set(loopGroups(netlist).flatMap((group) => (group.length > 1 ? group : [])));
  const parts: Record<string, number> = {};
  netlist.nodes.forEach((node, index) => {
    if (!isCounted(node, netlist.target)) return;
    const named =
      node.kind === 'memory' ? 'tables' : Object.keys(PARTS).find((name) => PARTS[name].test(node.name));
    const part = named === 'data network' && looped.has(index) ? 'loop' : (named ?? node.name);
    parts[part] = (parts[part] ?? 0) + 1;
  });
  const rest = cellCountOf(cost) - sum(Object.values(parts));
  return rest > 0 ? { ...parts, 'delay lines and register controls': rest } : parts;
}
