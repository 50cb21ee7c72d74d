import path from "node:path";
import { modelConfig } from "../config/rules.ts";
import { namedConfig, type PrismaFlags } from "../project/prisma-config.ts";
import type { Project } from "../project/project.ts";
import { filesOfSets } from "../source/folder.ts";
import { forgetImports } from "./fresh-imports.ts";
import { findLayout } from "./layout.ts";
import { Watcher } from "./watcher.ts";

/** The files that the config names. They may lie outside the seed folder. */
export function namedFiles({ schema, config, folder }: Project): string[] {
  const names = [...schema.models.values()].flatMap((model) => modelConfig(config, model).file ?? []);
  const ofSets = filesOfSets(folder, schema, config).map((file) => file.path);
  return [...names.map((name) => path.resolve(folder, name)), ...ofSets];
}

/** Runs `check` now and after every save, for ever. It gives the project, if that could be opened. */
export async function watchProject(
  flags: PrismaFlags & { dir?: string },
  check: () => Promise<Project | undefined>,
  onError: (error: unknown) => void,
): Promise<never> {
  // Without that file, there would be nothing to watch.
  if (flags.config !== undefined) namedConfig(flags.config);
  let onChange = () => {};
  const watcher = new Watcher(() => onChange(), onError);
  let named: string[] = [];
  for (;;) {
    const changed = new Promise<void>((resolve) => (onChange = resolve));
    try {
      forgetImports();
      const layout = await findLayout(process.cwd(), flags);
      await watcher.follow(layout, named);
      const project = await check();
      if (project) named = namedFiles(project);
      await watcher.follow(layout, named);
    } catch (error) {
      // A file may vanish in the middle of a check, as when a branch is switched.
      onError(error);
    }
    await changed;
  }
}
