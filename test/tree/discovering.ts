import { generators, library } from "../support/projects.ts";

/** The options of a project with the usual models, and with `discover = "all"`. */
export const discovering = { models: generators.replace(/}\n$/, '  discover = "all"\n}\n') + library };
