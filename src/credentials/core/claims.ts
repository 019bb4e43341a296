import { isObject } from '../../base/json.ts';

/** Where one value is in a credential. */
export type Path = (string | number)[];

/** A path as DCQL writes it, where null stands for every item of an array. */
export type PathPattern = (string | number | null)[];

export interface Claim {
  path: Path;
  value: unknown;
  /** The issuer's own name for it. */
  label?: string;
}

/** Every plain value under a node, in order. An empty object or array counts as one. */
export function leavesOf(value: unknown, path: Path = []): Claim[] {
  // One list for the whole walk: every verification comes here, and `flatMap` is slow.
  const leaves: Claim[] = [];
  const visit = (node: Claim): void => {
    const children = childrenOf(node);
    if (children.length === 0 && node.path.length > 0) leaves.push(node);
    children.forEach(visit);
  };
  visit({ path, value });
  return leaves;
}

export function select(content: unknown, pattern: PathPattern): Claim[] {
  let selected: Claim[] = [{ path: [], value: content }];
  for (const step of pattern) {
    selected = selected.flatMap(childrenOf).filter(({ path }) => {
      const key = path.at(-1);
      return step === null ? typeof key === 'number' : key === step;
    });
  }
  return selected;
}

/** Not `String`, which throws for an object without a prototype. */
export function asWords(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function childrenOf({ path, value }: Claim): Claim[] {
  if (Array.isArray(value)) {
    return value.map((item: unknown, index) => ({ path: [...path, index], value: item }));
  }
  if (!isObject(value)) return [];
  return Object.keys(value).map((name) => ({ path: [...path, name], value: value[name] }));
}
