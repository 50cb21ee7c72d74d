/**
 * The strongly connected components of a graph whose nodes are numbers, each after all that it leads to.
 * Tarjan's algorithm, with a stack of its own, so that a long chain of rows cannot overflow the call stack.
 */
export function components(size: number, neighbors: (node: number) => readonly number[]): number[][] {
  const found: number[][] = [];
  const order = new Int32Array(size);
  const lowest = new Int32Array(size);
  const done = new Uint8Array(size);
  const open: number[] = [];
  const path: { node: number; next: readonly number[]; at: number }[] = [];
  let count = 0;

  const enter = (node: number) => {
    order[node] = lowest[node] = ++count;
    open.push(node);
    path.push({ node, next: neighbors(node), at: 0 });
  };
  for (let root = 0; root < size; root++) {
    if (order[root] === 0) enter(root);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const { node } = step;
      const next = step.next[step.at++];
      if (next === undefined) {
        path.pop();
        const parent = path.at(-1)?.node;
        if (parent !== undefined) lowest[parent] = Math.min(lowest[parent]!, lowest[node]!);
        if (lowest[node] !== order[node]) continue;
        const component = open.splice(open.lastIndexOf(node));
        for (const member of component) done[member] = 1;
        found.push(component);
      } else if (order[next] === 0) enter(next);
      else if (!done[next]) lowest[node] = Math.min(lowest[node]!, order[next]!);
    }
  }
  return found;
}

/** For each node, the number of its component. */
export function membership(size: number, found: readonly (readonly number[])[]): Int32Array {
  const numbers = new Int32Array(size);
  for (const [number, component] of found.entries()) for (const node of component) numbers[node] = number;
  return numbers;
}
