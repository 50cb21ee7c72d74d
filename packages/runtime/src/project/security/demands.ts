import { setupError } from "../../diagnostics/diagnostic.ts";
import { quoted } from "../../diagnostics/wording.ts";
import { type Demands, isAboutSecurity, type Parameters, spelling } from "./parameters.ts";

const otherwise = "or make the client yourself, with the client option in seed.config.ts";

/** A URL's parameters, even if it has no host. A `#` ends nothing here, so that it cannot hide one. */
export function queryOf(url: string): [name: string, value: string][] {
  return [...new URLSearchParams(url.replace(/^[^?]*/, ""))];
}

/** All that the parameters ask for. One that cannot be obeyed is refused by its name, and its value is never shown. */
export function demandsOf(query: readonly (readonly [string, string])[], known: Parameters): Demands {
  const demands: Demands = {};
  const askedBy = new Map<string, string>();
  // To Prisma sslcert is the server's authority. To everyone else it is the client's own, which takes a key.
  const hasKey = query.some(([name]) => spelling(name) === "sslkey");
  for (const [name, value] of query) {
    const read = demandsIn(name, value, known, spelling(name) === "sslcert" && !hasKey ? "sslrootcert" : name);
    for (const [subject, wanted] of Object.entries(read)) {
      const earlier = askedBy.get(subject);
      // Modes are only defaults, and the stricter one has them all.
      if (wanted === undefined || (subject === "mode" && isStricter(demands.mode, read.mode))) continue;
      if (earlier !== undefined && subject !== "mode" && demands[subject as keyof Demands] !== wanted)
        throw contradiction(earlier, name);
      askedBy.set(subject, name);
      Object.assign(demands, { [subject]: wanted });
    }
  }
  if (demands.key !== undefined && demands.cert === undefined)
    throw setupError("the database URL has sslkey, but no sslcert", "give the certificate that belongs to the key");
  return demands;
}

function demandsIn(name: string, value: string, known: Parameters, meaning: string): Demands {
  const [hidden] = /pass/i.test(name) ? [] : (value.match(/(?<=[?;#])[\w.-]+(?==)/g) ?? []).filter(isAboutSecurity);
  if (hidden !== undefined) {
    const message = `${quoted(hidden)} in the database URL is part of the value of ${quoted(name)}`;
    throw setupError(message, "put & before it");
  }
  const parameter = known.get(spelling(meaning));
  if (!parameter) {
    if (!isAboutSecurity(name)) return {};
    throw setupError(`Seedbed cannot obey ${quoted(name)} in the database URL`, `take it out; ${otherwise}`);
  }
  const demands = parameter.read(value);
  if (demands) return demands;
  const message = `Seedbed cannot obey this value of ${quoted(name)} in the database URL`;
  throw setupError(message, `it takes ${parameter.takes}; ${otherwise}`);
}

function isStricter(mode: Demands["mode"], than: Demands["mode"]): boolean {
  const order = [undefined, "prefer", "require", "verify-ca"];
  return order.indexOf(mode) > order.indexOf(than);
}

function contradiction(one: string, other: string) {
  const message =
    one === other
      ? `the database URL has ${quoted(one)} twice, with different values`
      : `${quoted(one)} and ${quoted(other)} in the database URL contradict each other`;
  return setupError(message, "keep the one that you mean");
}
