import { own } from "../collections/records.ts";
import { quoted } from "../diagnostics/wording.ts";
import { ignoredModel } from "../schema/ignored.ts";
import { asGiven, type Field, foreignKeys, type Model, type Schema } from "../schema/model.ts";
import { headerNames } from "../schema/names.ts";
import { byClock, isClockText } from "../values/clock.ts";
import { Objection } from "../values/codec.ts";
import { codecFor } from "../values/codecs.ts";
import { patternFor } from "../values/date-spelling.ts";
import { epochFormats } from "../values/epoch.ts";
import { isTimeZone } from "../values/time-zone.ts";
import { commonEncodings, isEncoding } from "./encodings.ts";
import { envsIn, isEnv } from "./env.ts";
import {
  aBoolean,
  aCount,
  aFunction,
  anObject,
  arrayOf,
  aText,
  type Complaint,
  type Expectation,
  isPlainObject,
  isRecord,
  must,
  objectOf,
  oneOf,
  recordOf,
} from "./expectations.ts";
import { follow } from "./headers.ts";
import { modeNames } from "./modes.ts";
import {
  type Config,
  type CsvOptions,
  isolationLevels,
  type ModelConfig,
  onEditNames,
  type SetConfig,
  timestampFormats,
} from "./options.ts";
import { presetNames } from "./preset-names.ts";
import { isSql } from "./rules.ts";
import { extendedBy, withExtended } from "./sets.ts";

const aMark = aText("a text without line breaks that is not empty", (text) => /^[^\r\n]+$/.test(text));
const aCharacter = aText('one character, or "" for none', (text) => /^[^\r\n]?$/.test(text));

const csvEntries: Record<keyof CsvOptions, Expectation> = {
  preset: oneOf(presetNames),
  delimiter: aMark,
  quote: aCharacter,
  escape: aCharacter,
  comment: aMark,
  encoding: aText('an encoding such as "windows-1252"', isEncoding, commonEncodings),
  nullString: aText(),
  quotedNulls: aBoolean,
  preserveWhitespace: aBoolean,
  caseSensitiveHeaders: aBoolean,
  header: arrayOf(aText(), 1),
  skipLines: aCount,
  dateFormat: aText(
    'a format with yyyy, MM (or MMM) and dd, and perhaps HH, mm, ss; or "epoch-s" or "epoch-ms"',
    (text) => epochFormats.includes(text) || !!patternFor(text),
    epochFormats,
  ),
  decimal: oneOf([".", ","]),
  bytes: oneOf(["base64", "hex", "text"]),
  listSeparator: aMark,
  lineSeparator: aText("a text that is not empty", (text) => text !== ""),
  escapeFormulas: aBoolean,
};

/** `inherited` holds the options that these override. */
export function csvOptions(inherited?: unknown): Expectation {
  return (value, path) => {
    const complaints = objectOf("option", csvEntries)(value, path);
    if (complaints.length > 0) return complaints;
    const { delimiter, quote = '"' } = { ...(isRecord(inherited) && inherited), ...(value as CsvOptions) };
    if (!quote || typeof delimiter !== "string" || !delimiter.includes(quote)) return [];
    return [
      { path, message: `${path.join(".")} has the quote character in its delimiter`, help: "change one of them" },
    ];
  };
}

function aHeader(model: Model): Expectation {
  return (value, path) => {
    if (typeof value !== "string") return aText("a field's name, or false")(value, path);
    const meaning = follow(value, model, true);
    return "code" in meaning ? [{ path, message: `${path.join(".")}: ${meaning.message}`, help: meaning.help }] : [];
  };
}

function aValueOf(field: Field): Expectation {
  return (value, path) => {
    if (typeof value === "function" || (value === null && field.optional)) return [];
    if (envsIn(value).length > 0) return [];
    if (isSql(field, value)) return aText("an SQL expression")(value.sql, [...path, "sql"]);
    const result = isClockText(field, value)
      ? byClock(value, field, Date.now())
      : codecFor(asGiven(field)).fromClient(value);
    if (!(result instanceof Objection) || result.problem.code === "rounded-value") return [];
    return [{ path, message: `${path.join(".")}: ${result.problem.message}`, help: result.problem.help }];
  };
}

function aFilter(model: Model): Expectation {
  // Prisma reads `undefined` as "any value", which would widen what `sync` may delete.
  const defined: Expectation = (value, path) => {
    if (value === undefined) return must("a value, or leave the condition out", () => false)(value, path);
    if (isEnv(value)) return [{ path, message: `${path.join(".")} cannot be env()`, help: "use process.env here" }];
    if (!Array.isArray(value) && !isPlainObject(value)) return [];
    return Object.entries(value).flatMap(([name, each]) => defined(each, [...path, name]));
  };
  const nested: Expectation = (value, path) => [value].flat().flatMap((each) => names(each, path));
  const members = [...model.fields.keys(), ...model.relations.keys()].map((name) => [name, () => []]);
  const names = objectOf("field", { ...Object.fromEntries(members), AND: nested, OR: nested, NOT: nested });
  return (value, path) => [...names(value, path), ...defined(value, path)];
}

/** A stored hash says nothing of the text, so the field can neither find a row nor be written again. */
function unlessHashed(model: Model, expectation: Expectation): Expectation {
  return (value, path) => {
    const names = isRecord(value) ? Object.keys(value) : [value].flat();
    const name = names.find((each) => model.fields.get(String(each))?.hashed);
    if (name === undefined) return expectation(value, path);
    return [
      { path, message: `${path.join(".")} cannot have ${name}, which is hashed`, help: "take it out of one of them" },
    ];
  };
}

const aListOrFunction = must("an array of rows, or a function that makes them", (value) => typeof value === "function");

function setOptions(model: Model): Record<keyof SetConfig, Expectation> {
  const member = oneOf([...model.fields.values(), ...foreignKeys(model)].map(({ name }) => name));
  return {
    file: (value, path) => arrayOf(aText("a file's name", Boolean))([value].flat(), path),
    rows: (value, path) => (Array.isArray(value) ? arrayOf(anObject) : aListOrFunction)(value, path),
    key: unlessHashed(model, arrayOf(member, 1)),
  };
}

function withLedger({ hasLedger }: Model, expectation: Expectation): Expectation {
  const help = "run seedbed init --ledger, and migrate the model that it adds";
  return hasLedger
    ? expectation
    : (_, path) => [{ path, message: `${path.join(".")} needs a ledger, and this project has none`, help }];
}

function withNumericId(model: Model): Expectation {
  const [id, other] = model.id;
  const isOwn = !foreignKeys(model).some(({ fields }) => id && fields.includes(id));
  if (!other && isOwn && (id?.type === "Int" || id?.type === "BigInt")) return aBoolean;
  const help = "give each row a $label, and refer to it by that";
  return (_, path) => [{ path, message: `${path.join(".")} needs an Int or BigInt id that is no foreign key`, help }];
}

function onEditOption(model: Model): Expectation {
  const one = oneOf(onEditNames);
  const byField = objectOf("field", Object.fromEntries(headerNames(model).map((name) => [name, one])));
  return (value, path) => (isRecord(value) ? byField : one)(value, path);
}

/** The values of `set` are constants, for fields that neither name a row nor refer to one. */
function onRemoveOption(model: Model): Expectation {
  const naming = [...model.identity, ...foreignKeys(model).flatMap(({ fields }) => fields)];
  const aConstant =
    (field: Field): Expectation =>
    (value, path) =>
      typeof value === "function" || isSql(field, value) || envsIn(value).length > 0
        ? must("a plain value, or a time such as now", () => false)(value, path)
        : aValueOf(field)(value, path);
  const fields = [...model.fields.values()].filter((field) => !naming.includes(field) && !field.hashed);
  const set = objectOf("plain field", Object.fromEntries(fields.map((field) => [field.name, aConstant(field)])));
  const word = aText('"keep", "delete" or { set: { … } }', (text) => ["keep", "delete"].includes(text), [
    "keep",
    "delete",
  ]);
  return (value, path) => (isRecord(value) && value.set ? objectOf("option", { set }) : word)(value, path);
}

function modelOptions(model: Model, config: unknown): Expectation {
  const fields = [...model.fields.values()];
  const values = objectOf("field", Object.fromEntries(fields.map((field) => [field.name, aValueOf(field)])));
  const header = aHeader(model);
  const isForeign = (field: Field) => foreignKeys(model).some((relation) => relation.fields.includes(field));
  const texts = fields.filter((field) => field.type === "String" && !field.list && !isForeign(field));
  const entries: Record<keyof ModelConfig, Expectation> = {
    ...setOptions(model),
    mode: oneOf(modeNames),
    columns: recordOf(() => (value, path) => (value === false ? [] : header(value, path))),
    where: aFilter(model),
    external: aBoolean,
    idsByPosition: withNumericId(model),
    skipDuplicates: aBoolean,
    insertOnly: arrayOf(oneOf(headerNames(model))),
    hash: objectOf("String field", Object.fromEntries(texts.map(({ name }) => [name, aFunction]))),
    insertValues: values,
    updateValues: unlessHashed(model, values),
    forceUpdate: aBoolean,
    refresh: arrayOf(oneOf(fields.filter(({ type, list }) => type === "DateTime" && !list).map(({ name }) => name))),
    onEdit: withLedger(model, onEditOption(model)),
    onRemove: withLedger(model, onRemoveOption(model)),
    externalFiles: aBoolean,
    csv: csvOptions(isRecord(config) && config.csv),
    map: aFunction,
    transform: recordOf((name) => (value, path) => [...header(name, path), ...aFunction(value, path)]),
    onStart: aFunction,
    onInsert: aFunction,
    onUpdate: aFunction,
    onAfterInsert: aFunction,
    onEnd: aFunction,
  };
  return objectOf("option", entries);
}

const aTimeZone: Expectation = (value, path) =>
  aText('an IANA zone such as "Europe/Berlin"', isTimeZone, Intl.supportedValuesOf("timeZone"))(value, path);

/** `others` are the options that may stand beside the models. */
function byModel(
  schema: Schema,
  optionsOf: (model: Model) => Expectation,
  others: Record<string, Expectation> = {},
): Expectation {
  const models = [...schema.models.values()].map((model): [string, Expectation] => [
    model.name,
    (value, path) => ((!isRecord(value) && own(others, model.name)) || optionsOf(model))(value, path),
  ]);
  return (value, path) =>
    objectOf("model", { ...others, ...Object.fromEntries(models) })(value, path).map((complaint) => {
      const [name, option] = complaint.path.slice(path.length);
      const { message, help } = (name !== undefined && option === undefined && ignoredModel(schema, name)) || complaint;
      return { ...complaint, message, help };
    });
}

function aListOfSets(name: string, config: Config): Expectation {
  return (value, path) => {
    const complaints = arrayOf(aText("a set's name"))(value, path);
    if (complaints.length > 0 || !withExtended(config, extendedBy(config, name)).includes(name)) return complaints;
    const help = "move the rows that these sets share to a set of their own, and extend that";
    return [{ path, message: `${path.join(".")} leads back to ${quoted(name)}`, help }];
  };
}

function aSet(name: string, schema: Schema, config: Config): Expectation {
  const whole = { extends: aListOfSets(name, config), check: aBoolean };
  if (/^[^\s,/\\.]([^,/\\]*[^\s,/\\])?$/.test(name))
    return byModel(schema, (model) => objectOf("option", setOptions(model)), whole);
  const help = "name it as you would its folder, and without a comma";
  return (_, path) => [{ path, message: `no set can be called ${quoted(name)}`, help }];
}

const notBesideClient: Expectation = (_, path) => [
  {
    path,
    message: "timestampFormat would be ignored, because the config makes its own client",
    help: "give it to that client's adapter, as in new PrismaBetterSqlite3({ url }, { timestampFormat })",
  },
];

const transactionOptions = objectOf("option", {
  timeout: aCount,
  lockTimeout: aCount,
  isolationLevel: oneOf(isolationLevels),
});

/** Every mistake in a config. None means that it is a `Config`. */
export function validateConfig(config: unknown, schema: Schema): Complaint[] {
  const entries: Record<Exclude<keyof Config, "within">, Expectation> = {
    client: aFunction,
    writer: oneOf(["auto", "client"]),
    allowSql: aBoolean,
    timeZone: aTimeZone,
    timestampFormat: isRecord(config) && config.client ? notBesideClient : oneOf(timestampFormats),
    csv: csvOptions(),
    transaction: (value, path) => (value === false ? [] : transactionOptions(value, path)),
    models: byModel(schema, (model) => modelOptions(model, config)),
    sets: recordOf((name) => aSet(name, schema, config as Config)),
  };
  return objectOf("option", entries)(config, []);
}
