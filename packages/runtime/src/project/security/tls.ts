import { readFileSync } from "node:fs";
import type { ConnectionOptions } from "node:tls";
import { Failure, messageOf } from "../../diagnostics/diagnostic.ts";
import { withoutPasswords } from "../../diagnostics/wording.ts";
import { displayPath } from "../../source/input.ts";
import { type Folders, fileFrom } from "../modules.ts";
import type { Demands } from "./parameters.ts";

/** A parameter that only makes sense with TLS turns it on. Nothing if the URL is silent. */
export function usesTls(demands: Demands): boolean | undefined {
  const { encrypt, mode, passphrase, ciphers, minVersion, maxVersion } = demands;
  return encrypt ?? ([mode, passphrase, ciphers, minVersion, maxVersion].some(Boolean) || undefined);
}

/** What the server's certificate is held to. It is checked in full unless the URL says otherwise. */
export function checksOf({ checkIssuer, checkHost, mode, libpq, strict, ca, crl }: Demands): {
  issuer: boolean;
  host: boolean;
} {
  const lenient = libpq === true && !strict && mode !== undefined;
  const issuer = checkIssuer ?? (!lenient || (ca ?? crl) !== undefined);
  // Anyone can get a certificate from a public authority, so without one's own, only the host's name proves anything.
  return { issuer, host: issuer && (checkHost ?? !(lenient && ca !== undefined)) };
}

export function tlsOptions(demands: Demands, folders: Folders): ConnectionOptions {
  const { passphrase, ciphers, minVersion, maxVersion } = demands;
  const [ca, crl, cert, key, pfx] = [demands.ca, demands.crl, demands.cert, demands.key, demands.pfx].map((name) =>
    certificateAt(name, folders),
  );
  const { issuer, host } = checksOf(demands);
  const checkServerIdentity = host ? undefined : () => undefined;
  const options = { ca, crl, cert, key, pfx, passphrase, ciphers, minVersion, maxVersion, checkServerIdentity };
  // Node takes an option that is there, though undefined, in place of its default.
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return { rejectUnauthorized: issuer, ...Object.fromEntries(given) };
}

export function certificateAt(name: string | undefined, folders: Folders): Buffer | undefined {
  if (name === undefined) return undefined;
  const { file, exists } = fileFrom(folders, name);
  try {
    return readFileSync(file);
  } catch {
    const message = exists
      ? `the certificate at ${displayPath(file)} cannot be read`
      : `there is no certificate at ${displayPath(file)}`;
    throw new Failure({ code: "database-error", message, help: "check the paths in the database URL" });
  }
}

/** For an error that came of TLS, and not of the network or the login. */
export function tlsFailure(error: unknown): Failure | undefined {
  const { sqlMessage, code } = error as { sqlMessage?: string; code?: string };
  const said = withoutPasswords(sqlMessage ?? messageOf(error))
    .replace(/\s+/g, " ")
    .trim();
  if (!/\b(ssl|tls|certificate|cert's|channel_binding|mac verify|crl)\b|^ERR_(O?SSL|TLS)/i.test(`${code} ${said}`))
    return undefined;
  return new Failure({
    code: "database-error",
    message: `no secure connection to the database: ${said}`,
    help: "check that the server offers what the URL asks for; sslrootcert=PATH names the authority that signed its certificate",
  });
}
