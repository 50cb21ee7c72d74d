import { Failure } from "../diagnostics/diagnostic.ts";
import { withoutPasswords } from "../diagnostics/wording.ts";
import { connect, defaultUrl } from "../project/connect.ts";
import type { PrismaConfig } from "../project/prisma-config.ts";
import type { Project } from "../project/project.ts";
import type { Target } from "../run/execute.ts";

/** The databases that `--url` names, or else Prisma's own. Each is connected to only when its turn comes. */
export function targetsOf(project: Project, prisma: PrismaConfig, urls: readonly string[] = []): Target[] {
  if (urls.length > 0 && project.config.client?.length === 0) {
    const message = "--url would be ignored, because the config's client takes no argument";
    throw new Failure({
      code: "invalid-config",
      message,
      help: "write client: ({ url }) => …, and connect to that URL",
    });
  }
  return (urls.length > 0 ? urls : [defaultUrl(project, prisma)]).map((url) => ({
    url: withoutPasswords(url ?? ""),
    async use(work) {
      const client = await connect(project, prisma, url);
      try {
        return await work(client);
      } finally {
        await client.$disconnect?.().catch(() => {});
      }
    },
  }));
}
