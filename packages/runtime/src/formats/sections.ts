// A file may hold several models: a workbook in its sheets, and an object in its properties.
import type { Place, Problem } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { quoted } from "../diagnostics/wording.ts";
import type { Project } from "../project/project.ts";
import type { Model } from "../schema/model.ts";
import type { Source } from "../source/sheet.ts";
import { fileOption, ignored, modelWithNames } from "./advice.ts";
import type { OfferedFile } from "./format.ts";

/** A sheet, or a property. */
export interface Section {
  readonly name: string;
  readonly place: Place;
  /** The model that its name stands for. */
  readonly model: Model | undefined;
  /** The names of its columns, as far as a look at its start tells them. */
  readonly names: readonly string[];
  /** Absent if it cannot hold rows, as a version number cannot. */
  readonly source?: ((model: Model) => Source) | undefined;
}

/** A file with sections. `owner` is the model that the config or the file's name gives. */
interface Container {
  readonly file: OfferedFile;
  readonly owner: Model | undefined;
  readonly kind: "sheet" | "property";
}

/** A source for each section that has a model. A file that several models name is offered once for each. */
export function sourcesOfSections(
  sections: readonly Section[],
  container: Container,
  project: Project,
  findings: Findings,
): Source[] {
  const { file, owner } = container;
  const { model: naming, namedBy = [] } = file;
  const tables = sections.filter(({ source }) => source);
  // The config knows better than a section's name, and a file's name does not.
  const isLoneAndUnnamed = tables.length === 1 && !tables[0]?.model;
  const owners = owner && (naming || isLoneAndUnnamed) ? sectionFor(owner, tables, project) : undefined;
  const taken = namedBy.map((each) => sectionFor(each, tables, project));
  return sections.flatMap((section) => {
    const model = section === owners ? owner : section.model;
    if (!model || !section.source) {
      if (!taken.includes(section)) findings.add(whyIgnored(section, tables, container, project), section.place);
      return [];
    }
    // The first model that names the file loads the sections of those that do not.
    if (model !== naming && (namedBy.includes(model) || naming !== namedBy[0])) return [];
    const isNamed = naming ? model === naming : file.named;
    const { name, place } = section;
    return {
      ...section.source(model),
      section: { name, place, isShared: tables.length > 1 },
      givesWay: isNamed ? undefined : model === owner ? "file" : "section",
    };
  });
}

/** The section for a model that names the file, if none has that model's name: the only one left, or the one with its fields. */
function sectionFor(model: Model, tables: readonly Section[], { schema }: Project): Section | undefined {
  if (tables.some((each) => each.model === model)) return undefined;
  const spare = tables.length === 1 ? tables : tables.filter((each) => !each.model);
  const fitting = spare.length === 1 ? spare : spare.filter(({ names }) => modelWithNames(names, schema) === model);
  return fitting.length === 1 ? fitting[0] : undefined;
}

function whyIgnored(
  section: Section,
  tables: readonly Section[],
  { file, kind }: Container,
  project: Project,
): Problem {
  const { name, model, names, source } = section;
  const start = `the ${kind} ${quoted(name)} is not loaded, because it`;
  if (model) return ignored(`${start} holds no rows of ${model.name}`, "make it a list of rows");
  if (!source)
    return ignored(`${start} names no model`, "if it holds rows, make it a list that is named after their model");
  const likely = modelWithNames(names, project.schema);
  const wouldLoad = likely
    ? sectionFor(likely, tables, project) === section
    : tables.every((each) => each.model || each === section);
  const option = wouldLoad ? `; or ${fileOption(file, likely, project)}` : "";
  const rename = `if it holds rows, name it after their model${option}`;
  const { help = rename } = didYouMean(name, project.schema.models.keys(), rename);
  return ignored(`${start} names no model`, help);
}
