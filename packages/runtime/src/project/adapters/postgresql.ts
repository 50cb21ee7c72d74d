import type { EventEmitter } from "node:events";
import type { Socket } from "node:net";
import { DatabaseFailure } from "../../database/connection/errors.ts";
import { messageOf } from "../../diagnostics/diagnostic.ts";
import { demandsOf, queryOf } from "../security/demands.ts";
import { isAboutSecurity, parametersFor } from "../security/parameters.ts";
import { tlsFailure, tlsOptions, usesTls } from "../security/tls.ts";
import type { AdapterKind } from "./adapter.ts";

interface Client extends EventEmitter {
  readonly connection: EventEmitter & { readonly stream: Socket };
  connect(): Promise<unknown>;
  end(): Promise<void>;
}

type ClientClass = new (options: object) => Client;

export const postgres: AdapterKind = {
  package: "@prisma/adapter-pg",
  classes: ["PrismaPg"],
  // The driver takes a URL with no host, for a socket.
  accepts: (url) => /^postgres(ql)?:/.test(url) && URL.canParse(url.replace("@/", "@localhost/")),
  async argumentsFor(url, { folders, requireDriver }) {
    const query = queryOf(url);
    const { connect_timeout = 30, schema } = Object.fromEntries(query);
    const demands = demandsOf(query, parametersFor.postgresql);
    const { channelBinding = "disable", negotiation } = demands;
    const driver = requireDriver("pg") as { Client: ClientClass };
    const options = {
      connectionString: withoutSecurity(url),
      connectionTimeoutMillis: Number(connect_timeout) * 1000,
      // The driver starts a path at the working directory. Where the URL is silent, it reads PGSSLMODE.
      ssl: usesTls(demands) && tlsOptions(demands, [process.cwd(), ...folders]),
      sslnegotiation: negotiation,
      enableChannelBinding: channelBinding !== "disable" && usesTls(demands),
      Client: channelBinding === "require" ? insistingOnBinding(driver.Client) : driver.Client,
    };
    if (options.ssl) await tryOut(new options.Client(options));
    return [options, { schema }];
  },
};

/** The driver would put its own reading of these in place of the `ssl` option. */
function withoutSecurity(url: string): string {
  return url.replace(/(?<=\?).*/s, (query) =>
    query
      .split("&")
      .filter((pair) => !queryOf(`?${pair}`).some(([name]) => isAboutSecurity(name)))
      .join("&"),
  );
}

/** Prisma words a failed handshake as a failed query. What the server itself refuses is left for the run to report. */
async function tryOut(client: Client): Promise<void> {
  client.on("error", () => {});
  try {
    await client.connect();
    await client.end();
  } catch (error) {
    client.connection.stream.destroy();
    if (error instanceof Error && "severity" in error) return;
    const cause = { kind: "DatabaseNotReachable", originalMessage: messageOf(error) || Object(error).code };
    throw tlsFailure(error) ?? new DatabaseFailure({ cause });
  }
}

/** pg binds the login to the TLS channel if the server offers that, but cannot insist. This hangs up on any other login. */
function insistingOnBinding(Base: ClientClass): ClientClass {
  return class extends Base {
    constructor(options: object) {
      super(options);
      const { connection } = this;
      let proven = false;
      const hangUp = () => {
        connection.stream.destroy();
        // It may have arrived already.
        connection.removeAllListeners("readyForQuery");
        connection.emit("error", new Error("the server's login does not offer what channel_binding=require asks for"));
      };
      // These come before the driver's own listeners, which would send the password.
      connection
        .on("authenticationCleartextPassword", hangUp)
        .on("authenticationMD5Password", hangUp)
        .on("authenticationSASL", ({ mechanisms }) => mechanisms.includes("SCRAM-SHA-256-PLUS") || hangUp())
        .on("authenticationSASLFinal", () => (proven = true))
        .on("authenticationOk", () => proven || hangUp());
    }
  };
}
