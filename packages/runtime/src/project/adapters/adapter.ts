import type { Folders } from "../modules.ts";

export interface AdapterContext {
  /** Where a relative file name may start. */
  readonly folders: Folders;
  /** Loads a package that the adapter depends on. */
  requireDriver(name: string): unknown;
}

export interface AdapterKind {
  readonly package: string;
  /** The adapter's class, by each name that it has had. */
  readonly classes: readonly string[];
  accepts(url: string): boolean;
  /** The arguments of its constructor. They obey each security parameter of the URL, or this throws. */
  argumentsFor(url: string, context: AdapterContext): unknown[] | Promise<unknown[]>;
}

export function isLoopback(host: string): boolean {
  return ["localhost", "127.0.0.1", "::1", "[::1]"].includes(host);
}

/** A percent sign that escapes nothing stands for itself. */
export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
