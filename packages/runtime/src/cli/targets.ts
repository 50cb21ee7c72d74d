import { setTimeout as sleep } from "node:timers/promises";
import { disconnect } from "../database/connection/client.ts";
import { Failure } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { printable, withoutPasswords } from "../diagnostics/wording.ts";
import { connect, urlFolders } from "../project/connect.ts";
import { identityOf } from "../project/database-identity.ts";
import { askName, nameInUrl } from "../project/database-name.ts";
import { defaultUrl } from "../project/default-url.ts";
import type { PrismaConfig } from "../project/prisma-config.ts";
import { directUrl } from "../project/prisma-dev.ts";
import type { Project } from "../project/project.ts";
import type { Target } from "../run/execute.ts";
import type { Terminal } from "./terminal.ts";

/**
 * The databases that `--url` names, or else Prisma's own. Each is connected to only when its turn comes. It is named
 * at once if its URL tells which it is, and else as soon as it can be asked. `beforeUse` gets that name.
 */
export function targetsOf(
  project: Project,
  prisma: PrismaConfig,
  terminal: Terminal,
  findings: Findings,
  urls: readonly string[] = [],
  beforeUse?: (name: string) => Promise<void>,
): [Target, ...Target[]] {
  const { client: ownClient } = project.config;
  if (urls.length > 0 && ownClient?.length === 0) {
    const message = "--url would be ignored, because the config's client takes no argument";
    throw new Failure({
      code: "invalid-config",
      message,
      help: "write client: ({ url }) => …, and connect to that URL",
    });
  }
  const { provider } = project.schema;
  const announce = (name: string) => terminal.say(`Database: ${printable(name)}`);
  const unnamed = `the one that ${ownClient ? "the config's client" : "the URL"} leads to, which did not give its name`;

  const targetAt = (given: string | undefined): Target => {
    const url = given === undefined || ownClient ? given : directUrl(given);
    // The config's client may connect anywhere, whatever URL it is given.
    const name = url === undefined || ownClient ? undefined : nameInUrl(url, provider, urlFolders(project, prisma));
    if (name !== undefined) announce(name);
    return {
      url: withoutPasswords(url ?? ""),
      identify(client) {
        const folders = urlFolders(project, prisma);
        const isOwnClient = ownClient !== undefined;
        return identityOf({ client, provider, folders, isOwnClient, url: ownClient?.length === 0 ? undefined : url });
      },
      async use(work) {
        const client = await connect(project, prisma, url, {
          warn: (problem) =>
            findings.add(urls.length > 1 ? { ...problem, message: `${name}: ${problem.message}` } : problem),
          onWaiting: () => terminal.note("Another run has the database. Waiting for it."),
        });
        try {
          const known = name ?? (await askName(client, provider)) ?? unnamed;
          if (name === undefined) announce(known);
          await beforeUse?.(known);
          return await work(client);
        } finally {
          // A connection that does not answer must not keep the report back.
          await Promise.race([disconnect(client).catch(() => {}), sleep(1000, undefined, { ref: false })]);
        }
      },
    };
  };
  const [first = defaultUrl(project, prisma), ...others] = urls;
  return [targetAt(first), ...others.map(targetAt)];
}
