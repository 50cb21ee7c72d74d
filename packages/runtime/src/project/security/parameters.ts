// What the security parameters of a database URL ask for, as Prisma, libpq, MySQL's clients and the drivers spell them.

export const tlsVersions = ["TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3"] as const;

export type TlsVersion = (typeof tlsVersions)[number];

/** Two parameters that give one of these different values contradict each other. */
export interface Demands {
  encrypt?: boolean;
  /** The server's certificate must come from a trusted authority. */
  checkIssuer?: boolean;
  /** It must be made out to the URL's host, too. */
  checkHost?: boolean;
  /** What holds where the three above are not given. */
  mode?: "prefer" | "require" | "verify-ca";
  /** The modes mean what they do to libpq. To pg they all mean `verify-full`. */
  libpq?: boolean;
  /** No mode lets the certificate go unchecked. */
  strict?: boolean;
  /** These five are paths. */
  ca?: string;
  crl?: string;
  cert?: string;
  key?: string;
  pfx?: string;
  passphrase?: string;
  ciphers?: string;
  minVersion?: TlsVersion;
  maxVersion?: TlsVersion;
  channelBinding?: "disable" | "prefer" | "require";
  negotiation?: "postgres" | "direct";
  retrieveKey?: boolean;
  /** The path of the server's RSA key, which MySQL encrypts a password with where there is no TLS. */
  serverKey?: string;
  plugins?: string;
  redirect?: boolean;
}

export interface Parameter {
  /** Nothing for a value that cannot be obeyed. */
  read(value: string): Demands | undefined;
  /** The values that can, for the help. */
  readonly takes: string;
}

export type Parameters = ReadonlyMap<string, Parameter>;

/** `ssl-mode`, `sslMode` and `SSL_MODE` are one name, as `VERIFY_CA` and `verify-ca` are one value. */
export function spelling(text: string): string {
  return text.toLowerCase().replace(/[^a-z0-9]/g, "");
}

/** Whether a parameter is about security, be it one that Seedbed knows or not. */
export function isAboutSecurity(name: string): boolean {
  return /ssl|tls|cert|crl|cipher|crypt|secur|trust|verif|auth|channelbind|libpq|gss|sspi|krb|kerberos|scram|fips|requirepeer|redirect|pubkey|publickey|keystore|key$/.test(
    spelling(name),
  );
}

/** Each key of `entries` is one or more spellings, between spaces. A space at the end adds the empty one. */
function table<T>(entries: Record<string, T>): Map<string, T> {
  return new Map(
    Object.entries(entries).flatMap(([names, entry]) => names.split(" ").map((name) => [spelling(name), entry])),
  );
}

function choice(values: Record<string, Demands>): Parameter {
  const known = table(values);
  const takes = Object.keys(values).map((names) => names.replace(/ .*/, ""));
  return { read: (value) => known.get(spelling(value)), takes: takes.join(", ") };
}

/** A name with no value is switched on, as it is in JDBC and on MySQL's command line. */
const flag = (on: Demands, off: Demands) => choice({ "true 1 yes on ": on, "false 0 no off": off });

const text = (takes: string, demands: (value: string) => Demands): Parameter => ({
  read: (value) => (value === "" ? {} : demands(value)),
  takes,
});

const file = (name: "ca" | "crl" | "cert" | "key" | "pfx") =>
  text("a file's path", (value) => ({ encrypt: true, [name]: value }));

const verified = { encrypt: true, checkIssuer: true };
const fullyVerified = { ...verified, checkHost: true };

const mode = choice({
  "disable disabled": { encrypt: false },
  "prefer preferred allow": { mode: "prefer" },
  "require required": { encrypt: true, mode: "require" },
  "verify-ca": { ...verified, mode: "verify-ca" },
  "verify-full verify-identity": fullyVerified,
  "no-verify trust skip-verify": { encrypt: true, checkIssuer: false },
});

const encryption = flag({ encrypt: true }, { encrypt: false });

const versionOf = (value: unknown) => tlsVersions.find((version) => spelling(version) === spelling(String(value)));

function version(name: "minVersion" | "maxVersion"): Parameter {
  return { read: (value) => versionOf(value) && { [name]: versionOf(value) }, takes: tlsVersions.join(", ") };
}

/** Node takes a range, so a list with a gap cannot be obeyed. */
const versionList: Parameter = {
  read(value) {
    const given = new Set(value.split(",").map(versionOf));
    const known = tlsVersions.filter((each) => given.has(each));
    const isRange = known.length === given.size && tlsVersions.join().includes(known.join());
    return isRange ? { minVersion: known[0], maxVersion: known.at(-1) } : undefined;
  },
  takes: "TLSv1.2, TLSv1.3, or both with a comma between",
};

/** mysql2's way, and so PlanetScale's: `ssl={"rejectUnauthorized":true}`. */
function readJson(value: string): Demands | undefined {
  try {
    const { rejectUnauthorized = true, minVersion, ...others } = JSON.parse(value);
    const usable = typeof rejectUnauthorized === "boolean" && (minVersion === undefined || versionOf(minVersion));
    if (!value.startsWith("{") || !usable || Object.keys(others).length > 0) return undefined;
    return { encrypt: true, checkIssuer: rejectUnauthorized, minVersion: versionOf(minVersion) };
  } catch {
    return undefined;
  }
}

const authority = text("a file's path, or system", (ca) => (ca === "system" ? fullyVerified : { encrypt: true, ca }));

const shared = {
  "ssl tls": {
    read: (value: string) => readJson(value) ?? encryption.read(value) ?? mode.read(value),
    takes: `${encryption.takes}, ${mode.takes}, or JSON with rejectUnauthorized and minVersion`,
  },
  sslmode: mode,
  sslaccept: choice({
    "strict ": { ...verified, strict: true },
    accept_invalid_certs: { checkIssuer: false, mode: "require" },
  }),
  useSSL: encryption,
  ssl_disabled: flag({ encrypt: false }, {}),
  requireSSL: flag({ encrypt: true }, {}),
  "verifyServerCertificate ssl_verify_cert rejectUnauthorized ssl.rejectUnauthorized": flag(verified, {
    checkIssuer: false,
  }),
  "ssl-verify-server-cert": flag(fullyVerified, { checkIssuer: false }),
  ssl_verify_identity: flag(fullyVerified, { checkHost: false }),
  trustServerCertificate: flag({ checkIssuer: false }, {}),
  disableSslHostnameVerification: flag({ checkHost: false }, {}),
  "sslrootcert ssl-ca serverSslCert": authority,
  sslcrl: file("crl"),
  sslcert: file("cert"),
  sslkey: file("key"),
  sslidentity: file("pfx"),
  sslpassword: text("the key's password", (passphrase) => ({ passphrase })),
  "ssl-cipher": text("OpenSSL's names of ciphers", (ciphers) => ({ ciphers })),
  ssl_min_protocol_version: version("minVersion"),
  ssl_max_protocol_version: version("maxVersion"),
  "tls-version tls-versions enabledTLSProtocols enabledSslProtocolSuites": versionList,
};

export const parametersFor = {
  postgresql: table<Parameter>({
    ...shared,
    uselibpqcompat: flag({ libpq: true }, { libpq: false }),
    channel_binding: choice({
      disable: { channelBinding: "disable" },
      prefer: { channelBinding: "prefer" },
      require: { encrypt: true, channelBinding: "require" },
    }),
    sslnegotiation: choice({ postgres: { negotiation: "postgres" }, direct: { encrypt: true, negotiation: "direct" } }),
    sslfactory: choice({
      "org.postgresql.ssl.NonValidatingFactory": { checkIssuer: false },
      "org.postgresql.ssl.DefaultJavaSSLFactory org.postgresql.ssl.LibPQFactory": {},
    }),
    // These values ask for what the driver does anyway.
    gssencmode: choice({ "disable allow prefer": {} }),
    sslcertmode: choice({ allow: {} }),
    sslcompression: choice({ 0: {} }),
    sslsni: choice({ 1: {} }),
  }),
  mysql: table<Parameter>({
    ...shared,
    "allowPublicKeyRetrieval get-server-public-key": flag({ retrieveKey: true }, { retrieveKey: false }),
    "server-public-key-path serverRsaPublicKeyFile rsaPublicKey cachingRsaPublicKey": text(
      "a file's path",
      (serverKey) => ({ serverKey }),
    ),
    restrictedAuth: text("the names of plugins", (plugins) => ({ plugins })),
    permitRedirect: flag({ redirect: true }, { redirect: false }),
  }),
  /** The driver obeys these two itself. */
  libsql: table<Parameter>({
    tls: choice({ 1: { encrypt: true }, 0: { encrypt: false } }),
    authToken: text("a token", () => ({})),
  }),
  /** A file asks for no token, so one that is meant for the hosted database does no harm. */
  file: table<Parameter>({ authToken: text("a token", () => ({})) }),
} satisfies Record<string, Parameters>;
