// A file may hold several models: a workbook in its sheets, and an object in its properties.
import type { Place } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { quoted } from "../diagnostics/wording.ts";
import type { Project } from "../project/project.ts";
import type { Model } from "../schema/model.ts";
import type { Source } from "../source/sheet.ts";
import { fileOption } from "./advice.ts";
import type { OfferedFile } from "./format.ts";

/** A sheet, or a property. */
export interface Section {
  readonly name: string;
  readonly place: Place;
  /** The model that its name stands for. */
  readonly model: Model | undefined;
  /** Absent if it cannot hold rows, as a version number cannot. */
  readonly source?: ((model: Model) => Source) | undefined;
}

/**
 * A source for each section that names a model. `owner` is the model that the config or the file's name gives. If no
 * section names that, it gets the one that is left over. A file that several models name is offered once for each.
 */
export function sourcesOfSections(
  sections: readonly Section[],
  { file, owner, kind }: { file: OfferedFile; owner: Model | undefined; kind: "sheet" | "property" },
  project: Project,
  findings: Findings,
): Source[] {
  const { model: naming, namedBy = [] } = file;
  const tables = sections.filter(({ source }) => source);
  // The config knows better than a lone section's name, and a file's name does not.
  const [spare, other] = naming && tables.length === 1 ? tables : tables.filter(({ model }) => !model);
  const takesSpare = !other && (naming || tables.length === 1) && !tables.some(({ model }) => model === owner);
  const isSpareTaken = !other && namedBy.some((each) => !tables.some(({ model }) => model === each));
  return sections.flatMap((section) => {
    const model = section === spare && takesSpare ? owner : section.model;
    if (model && section.source) {
      const isOthers = model !== naming && (namedBy.includes(model) || naming !== namedBy[0]);
      const givesWay = model === owner ? "file" : "section";
      const isNamed = naming ? model === naming : file.named;
      return isOthers
        ? []
        : {
            ...section.source(model),
            section: { ...section, isShared: tables.length > 1 },
            givesWay: isNamed ? undefined : givesWay,
          };
    }
    if (section === spare && isSpareTaken) return [];
    const why = model ? `holds no rows of ${model.name}` : "names no model";
    const option = section === spare && !other ? `; or ${fileOption(file, undefined, project)}` : "";
    const rename = `if it holds rows, name it after their model${option}`;
    const { help } = didYouMean(
      section.name,
      model ? [] : project.schema.models.keys(),
      model ? "make it a list of rows" : rename,
    );
    const message = `the ${kind} ${quoted(section.name)} is not loaded, because it ${why}`;
    findings.add({ code: "ignored-file", message, help }, section.place);
    return [];
  });
}
