/** A Map, or something that stands in for one. */
export interface Marks<Node, Mark> {
  get(node: Node): Mark | undefined;
  set(node: Node, mark: Mark): unknown;
}

const finished = Number.POSITIVE_INFINITY;

/**
 * The strongly connected components of a graph, each after all that it leads to. Tarjan's algorithm, with a stack of
 * its own, so that a long chain of rows cannot overflow the call stack.
 */
export function components<Node>(
  nodes: Iterable<Node>,
  neighbors: (node: Node) => readonly Node[],
  entered: Marks<Node, number> = new Map(),
): Node[][] {
  const found: Node[][] = [];
  const open: Node[] = [];
  const path: { next: readonly Node[]; at: number; depth: number; lowest: number }[] = [];

  const enter = (node: Node) => {
    const depth = open.push(node) - 1;
    entered.set(node, depth);
    path.push({ next: neighbors(node), at: 0, depth, lowest: depth });
  };
  for (const root of nodes) {
    if (entered.get(root) === undefined) enter(root);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const next = step.next[step.at++];
      if (next !== undefined) {
        const depth = entered.get(next);
        if (depth === undefined) enter(next);
        else step.lowest = Math.min(step.lowest, depth);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.lowest = Math.min(parent.lowest, step.lowest);
      if (step.lowest < step.depth) continue;
      const component = open.splice(step.depth);
      for (const member of component) entered.set(member, finished);
      found.push(component);
    }
  }
  return found;
}

/** Whether two nodes are in one component, so that each leads to the other. */
export function togetherIn<Node>(
  found: readonly (readonly Node[])[],
  numbers: Marks<Node, number> = new Map(),
): (a: Node, b: Node) => boolean {
  for (const [number, component] of found.entries()) for (const node of component) numbers.set(node, number);
  return (a, b) => numbers.get(a) === numbers.get(b);
}
