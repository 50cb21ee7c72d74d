import { createRequire } from "node:module";
import { PrismaMariaDb } from "@prisma/adapter-mariadb";
import { PrismaPg } from "@prisma/adapter-pg";
import { fromJdbc } from "@seedbed/runtime/formats/csv2db/jdbc.ts";
import { mariadb } from "@seedbed/runtime/project/adapters/mysql.ts";
import { postgres } from "@seedbed/runtime/project/adapters/postgresql.ts";
import { libsql } from "@seedbed/runtime/project/adapters/sqlite.ts";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { csv, onEachDatabase } from "../support/sandbox.ts";
import { canStart, startTlsServer } from "../support/tls-servers.ts";

const requireDriver = createRequire(import.meta.url);
const kinds = {
  postgresql: [postgres, PrismaPg, "SELECT version FROM pg_stat_ssl WHERE pid = pg_backend_pid()"],
  mysql: [mariadb, PrismaMariaDb, "SHOW SESSION STATUS LIKE 'Ssl_version'"],
  sqlite: [libsql],
};

/** What the server says of a connection by this URL, "clear" or the version of TLS; or else why there is none. */
async function outcomeOf(provider, url, folder = ".") {
  const [kind, Adapter, sql] = kinds[provider];
  try {
    const args = await kind.argumentsFor(url, { folders: [folder], requireDriver });
    const adapter = await new Adapter(...args).connect();
    const { rows } = await adapter.queryRaw({ sql, args: [], argTypes: [] }).finally(() => adapter.dispose());
    return rows[0].at(-1) || "clear";
  } catch (error) {
    return error.message;
  }
}

const encrypted = /^TLSv1\.[23]$/;
const clear = /^clear$/;
const untrusted = /^no secure connection to the database: .*(self.signed|unable to verify)/;
const otherHost = /^no secure connection to the database: .*does not match certificate/;

/** The parameters, the outcome, and the login and host if they are not the usual ones. */
const onBoth: any[][] = [
  ["", clear],
  ["sslmode=disable", clear],
  ["ssl=false", clear],
  ["useSSL=false&verifyServerCertificate=false", clear],
  ["ssl=true", untrusted],
  ["SSL=1", untrusted],
  ["tls=true", untrusted],
  ["useSSL=true", untrusted],
  ["requireSSL=true", untrusted],
  ["sslaccept=strict", untrusted],
  ["sslaccept=strict&sslmode=require", untrusted],
  ["sslmode=verify-ca", untrusted],
  ["ssl-mode=VERIFY_IDENTITY", untrusted],
  ["sslmode=verify-full&sslrootcert=system", untrusted],
  ['ssl={"rejectUnauthorized":true}', untrusted],
  ["sslmode=require&sslrootcert=stranger.pem", untrusted],
  ['ssl={"rejectUnauthorized":false}', encrypted],
  ["sslaccept=accept_invalid_certs", encrypted],
  ["sslmode=require&sslaccept=accept_invalid_certs", encrypted],
  ["sslmode=no-verify", encrypted],
  ["tls=skip-verify", encrypted],
  ["useSSL=true&trustServerCertificate=true", encrypted],
  ["sslcert=ca.pem", encrypted],
  ["ssl-ca=ca.pem&sslMode=VERIFY_IDENTITY&sslmode=verify-full", encrypted],
  ["sslcert=ca.pem", otherHost, "open", "localhost"],
  ["sslcert=ca.pem&sslmode=require", otherHost, "open", "localhost"],
  ["sslrootcert=ca.pem&sslmode=verify-full", otherHost, "open", "localhost"],
  ["sslrootcert=ca.pem&disableSslHostnameVerification=true", encrypted, "open", "localhost"],
  ["sslrootcert=ca.pem&ssl_max_protocol_version=TLSv1.2", /^TLSv1\.2$/],
  ["sslrootcert=ca.pem&tls-version=TLSv1.2", /^TLSv1\.2$/],
  ["sslrootcert=ca.pem", /denied|certificate/i, "carded"],
  ["sslrootcert=ca.pem&sslcert=client.pem&sslkey=client.key", encrypted, "carded"],
  ["ssl-ca=ca.pem&ssl-cert=client.pem&ssl-key=locked.key&sslpassword=sesame", encrypted, "carded"],
  ["sslcert=ca.pem&sslidentity=client.p12&sslpassword=sesame", encrypted, "carded"],
  ["sslcert=ca.pem&sslidentity=client.p12&sslpassword=wrong", /^no secure connection/, "carded"],
  ["sslrootcert=absent.pem", /^there is no certificate at .*absent\.pem$/],
];

const unbound = /^no secure connection .*channel_binding=require/;

const cases = {
  postgresql: [
    ...onBoth,
    ["sslmode=require", untrusted],
    ["SslMode=Require", untrusted],
    ["sslmode=prefer", untrusted],
    ["sslmode=require&uselibpqcompat=true", encrypted],
    ["sslmode=verify-ca&sslrootcert=ca.pem&uselibpqcompat=true", encrypted, "open", "localhost"],
    ["sslmode=verify-ca&sslrootcert=ca.pem", otherHost, "open", "localhost"],
    ["sslmode=require&sslrootcert=ca.pem&channel_binding=require&gssencmode=disable", encrypted, "scram:pw"],
    ["sslrootcert=ca.pem&channel_binding=require", /^AuthenticationFailed$/, "scram:wrong"],
    ["sslrootcert=ca.pem&channel_binding=prefer", encrypted, "plain:pw"],
    ["sslrootcert=ca.pem&channel_binding=require", unbound, "plain:pw"],
    ["sslrootcert=ca.pem&channel_binding=require", unbound],
    ["channel_binding=prefer", clear],
  ],
  mysql: [
    ...onBoth,
    ["ssl-mode=REQUIRED", encrypted],
    ["sslmode=require", encrypted],
    ["sslMode=PREFERRED", encrypted],
    ["ssl-mode=REQUIRED&ssl=true", untrusted],
    ["ssl-mode=VERIFY_CA&ssl-ca=ca.pem", encrypted, "open", "localhost"],
    ["ssl-mode=VERIFY_CA&ssl-ca=stranger.pem", untrusted],
    ["restrictedAuth=client_ed25519", /Unsupported authentication plugin/],
  ],
};

const jdbcCases = {
  postgresql: [
    ["sslmode=require", encrypted],
    ["ssl=true", untrusted],
    ["ssl=true&sslfactory=org.postgresql.ssl.NonValidatingFactory", encrypted],
    ["sslmode=require&channelBinding=require", unbound],
  ],
  mysql: [
    ["sslMode=REQUIRED", encrypted],
    ["useSsl=true", untrusted],
    ["sslMode=verify-full&serverSslCert=ca.pem", otherHost, "open", "localhost"],
    ["sslMode=verify-ca&serverSslCert=ca.pem", encrypted, "open", "localhost"],
    ["sslMode=trust&enabledSslProtocolSuites=TLSv1.2", /^TLSv1\.2$/],
  ],
};

for (const provider of ["postgresql", "mysql"])
  describe.skipIf(!canStart(provider))(`a ${provider} server that takes TLS and clear connections`, () => {
    let server;
    beforeAll(async () => {
      server = await startTlsServer(provider);
    });
    afterAll(() => server?.stop());

    test.for<any[]>(cases[provider])("?%s gives %s", async ([query, outcome, login, host]) => {
      expect(await outcomeOf(provider, `${server.urlFor(login, host)}?${query}`, server.folder)).toMatch(outcome);
    });

    test.for<any[]>(jdbcCases[provider])("?%s in a JDBC URL gives %s", async ([query, outcome, login, host]) => {
      const url = fromJdbc(`jdbc:${server.urlFor(login, host)}?${query}`, {});
      expect(await outcomeOf(provider, url, server.folder)).toMatch(outcome);
    });
  });

test.each([
  ["mysql", "ssl-mode=REQUIRD", 'cannot obey this value of "ssl-mode"'],
  ["mysql", "ssl=Amazon RDS", 'cannot obey this value of "ssl"'],
  ["mysql", 'ssl={"pfx":"hunter2"}', 'cannot obey this value of "ssl"'],
  ["mysql", "tls-version=TLSv1.1,TLSv1.3", 'cannot obey this value of "tls-version"'],
  ["mysql", "trustCertificateKeyStorePassword=hunter2", 'cannot obey "trustCertificateKeyStorePassword"'],
  ["mysql", "ssl-capath=certificates", 'cannot obey "ssl-capath"'],
  ["mysql", "channel_binding=require", 'cannot obey "channel_binding"'],
  ["mysql", "ssl=true&ssl=false", 'has "ssl" twice'],
  ["mysql", "useSSL=false&sslMode=REQUIRED", '"useSSL" and "sslMode" in the database URL contradict'],
  ["mysql", "ssl=false&sslcert=ca.pem", '"ssl" and "sslcert" in the database URL contradict'],
  ["mysql", "connection_limit=1?ssl-mode=REQUIRED", '"ssl-mode" in the database URL is part of the value'],
  ["mysql", "sslkey=client.key", "has sslkey, but no sslcert"],
  ["postgresql", "sslmode=verify-full&sslmode=disable", 'has "sslmode" twice'],
  ["postgresql", "sslmode=verify-full&sslaccept=accept_invalid_certs", "contradict"],
  ["postgresql", "sslmode=disable&channel_binding=require", "contradict"],
  ["postgresql", "gssencmode=require", 'cannot obey this value of "gssencmode"'],
  ["postgresql", "require_auth=scram-sha-256", 'cannot obey "require_auth"'],
  ["postgresql", "schema=a&amp;sslmode=require", 'cannot obey "amp;sslmode"'],
  ["sqlite", "tls=1&tls=0", 'has "tls" twice'],
  ["sqlite", "tls=1", '"tls" and http: in the database URL contradict'],
  ["sqlite", "sslmode=require", 'cannot obey "sslmode"'],
])("on %s, ?%s is refused before any connection", async (provider, query, message) => {
  const url = `${provider === "sqlite" ? "http" : provider}://127.0.0.1:1/shop?${query}`;
  const [kind] = kinds[provider];
  const attempt = async () => kind.argumentsFor(url, { folders: ["."], requireDriver: () => undefined });
  const { problem } = await attempt().catch((error) => error);
  expect(problem).toMatchObject({ code: "setup-error", message: expect.stringContaining(message) });
  expect(JSON.stringify(problem)).not.toContain("hunter2");
});

test.each([
  ["jdbc:mysql://db.test/shop?trustCertificateKeyStoreUrl=file:a.jks", {}, '"trustCertificateKeyStoreUrl"'],
  ["jdbc:mysql://db.test/shop?useSSL=true&useSSL=false", {}, '"useSSL" twice'],
  ["jdbc:postgresql://db.test/shop", { sslhostnameverifier: "a.B" }, '"sslhostnameverifier"'],
  ["jdbc:sqlite:dev.db?key=hunter2", {}, '"key"'],
])("%s with %j is refused by name", (jdbc, properties, name) => {
  expect(() => fromJdbc(jdbc, properties)).toThrow(name);
});

onEachDatabase((it, { provider }) => {
  it("a URL that demands what the connection cannot give writes nothing", async (t) => {
    t.write({ "Country.csv": csv("code,name", "DE,Germany") });
    const demand = provider === "sqlite" ? "key=hunter2" : "ssl-mode=VERIFY_IDENTITY&ssl-password=hunter2";
    const { status, text } = t.seedbed("apply", "--url", `${t.url}?${demand}`);
    expect([status, text]).toEqual([1, expect.stringMatching(/cannot obey "key"|no secure connection/)]);
    expect(text).not.toContain("hunter2");
    expect(await t.db.country.count()).toBe(0);
  });

  it(
    "a URL that only prefers TLS works on any server",
    async (t) => expect(await outcomeOf(provider, `${t.url}?ssl-mode=PREFERRED`)).toMatch(/^(clear|TLS.*)$/),
    "mysql",
  );
});
