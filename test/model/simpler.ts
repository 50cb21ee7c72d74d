import { simplerReleases } from "./lifetime/histories.ts";
import { families } from "./pool.ts";
import { slotOfHeader } from "./seed-rows.ts";

const without = (object, name) => Object.fromEntries(Object.entries(object).filter(([each]) => each !== name));

function* simplerFiles(family, name, lines) {
  for (let i = lines.length - 1; i > 0; i--) yield lines.toSpliced(i, 1);
  const table = family.table[/(\w+)\./.exec(name)[1]];
  const slots = lines[0].split(",").map((header) => slotOfHeader(table, header));
  for (const slot of new Set(slots)) {
    const cut = lines.map((line) => String(line.split(",").filter((_, i) => slots[i] !== slot)));
    if (cut[0] !== "") yield cut;
  }
}

function* simplerSteps(family, step) {
  if (step.app) for (let i = step.app.length - 1; i >= 0; i--) yield { app: step.app.toSpliced(i, 1) };
  if (step.export?.ids) yield { export: without(step.export, "ids") };
  if (step.release) yield* simplerReleases(step);
  if (!step.files) return;
  const { files, models = {}, options = {} } = step;
  if (step.form) yield without(step, "form");
  for (const trait of ["nests", "env", "clock"])
    if (step.form?.[trait]) yield { ...step, form: without(step.form, trait) };
  if (step.reset) yield without(step, "reset");
  for (const name in files) yield { ...step, files: without(files, name) };
  for (const name in options) yield { ...step, options: without(options, name) };
  for (const name in models) {
    yield { ...step, models: without(models, name) };
    const rules = Object.keys(models[name]);
    for (const rule of rules.length > 1 ? rules : [])
      yield { ...step, models: { ...models, [name]: without(models[name], rule) } };
  }
  for (const name in files) {
    for (const lines of simplerFiles(family, name, files[name])) yield { ...step, files: { ...files, [name]: lines } };
  }
}

/** Every history that is this one less one thing: a step, a write, a file, a row, a column or an option. */
export function* simpler(history) {
  const { steps } = history;
  for (let i = steps.length - 1; i >= 0; i--) yield { ...history, steps: steps.toSpliced(i, 1) };
  for (let i = steps.length - 1; i >= 0; i--) {
    for (const step of simplerSteps(families[history.family], steps[i]))
      yield { ...history, steps: steps.with(i, step) };
  }
  if (history.relationMode !== "foreignKeys") yield { ...history, relationMode: "foreignKeys" };
  if (history.writer !== "auto") yield { ...history, writer: "auto" };
  if (history.batchRows) yield without(history, "batchRows");
  if (history.listsChanges) yield without(history, "listsChanges");
  if (history.dates) yield without(history, "dates");
}
