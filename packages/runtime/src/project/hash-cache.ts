// A password hash is slow on purpose, and a test suite asks for the same few again and again.
import { createHash } from "node:crypto";
import type { Config, ModelConfig } from "../config/options.ts";

/** A large file of passwords must not stay in memory. */
const mostHashes = 10_000;

type Hash = (text: string) => string | Promise<string>;
type Hashes = Map<string, Promise<string>>;

/** By the config's file. Its functions are new on each load, so the source text tells whether they are the same. */
const caches = new Map<string, { readonly sources: ReadonlySet<string>; readonly hashes: Hashes }>();

/** The config with `hash` functions that remember their results, until one of `sources` (its own and its imports') changes. */
export function withHashCache(config: Config, file: string, sources: ReadonlySet<string>): Config {
  const models = Object.entries(config.models ?? {});
  if (!models.some(([, options]) => options?.hash)) return config;
  const known = caches.get(file);
  const isSame = known?.sources.size === sources.size && [...sources].every((text) => known.sources.has(text));
  const hashes: Hashes = isSame ? known.hashes : new Map();
  caches.set(file, { sources: new Set(sources), hashes });

  const withCache = (model: string, options: ModelConfig | undefined) => {
    if (!options?.hash) return options;
    const entries = Object.entries<Hash | undefined>(options.hash);
    const cached = entries.map(([field, hash]) => [field, hash && remembering(hash, `${model}.${field}`, hashes)]);
    return { ...options, hash: Object.fromEntries(cached) };
  };
  return { ...config, models: Object.fromEntries(models.map(([name, options]) => [name, withCache(name, options)])) };
}

function remembering(hash: Hash, field: string, hashes: Hashes): Hash {
  return (text) => {
    const key = createHash("sha256").update(`${field} ${text}`).digest("base64");
    const known = hashes.get(key);
    if (known) return known;
    const result = Promise.resolve(hash(text));
    if (hashes.size < mostHashes) hashes.set(key, result);
    result.catch(() => hashes.delete(key));
    return result;
  };
}
