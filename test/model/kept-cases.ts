// Shrunk histories that once broke a promise. Each is played on every database, under both writers.
const country = (id, code, rank) => ["insert", "Country", { id, code, rank, zone: "a" }];
const plan = (code, rank) => ["insert", "Plan", { code, rank, zone: null }];
const account = (id, email, planCode) => ["insert", "Account", { id, email, planCode, changedAt: "2020-01-01" }];
const member = (id, email, name) => ["insert", "Member", { id, email, name, zone: "a" }];
const tag = (code, label) => ["insert", "Tag", { code, label }];
const sync = (...names) => ({
  models: Object.fromEntries(names.map((name) => [name, { mode: "sync" }])),
  options: { acceptDataLoss: true },
});

export const keptCases = {
  "two rows swap a unique value": {
    family: "atlas",
    steps: [
      { app: [country(1, "a", 1), country(2, "b", 2)] },
      { files: { "Country.csv": ["code,rank", "a,2", "b,1"] } },
    ],
  },
  "a row that sync deletes gives up its unique value": {
    family: "atlas",
    steps: [{ app: [country(3, "f", 5)] }, { files: { "Country.csv": ["code,rank", "e,5"] }, ...sync("Country") }],
  },
  "sync deletes a child before its parent, though no file names the relation": {
    family: "billing",
    steps: [
      { app: [plan("f", 2), account("a", "a", "f")] },
      { files: { "Plan.csv": ["code,rank"], "Account.csv": ["email"] }, ...sync("Plan", "Account") },
    ],
  },
  "a set cannot claim by its id a row that the base claims by another key": {
    family: "atlas",
    steps: [
      { app: [country(1, "a", 1)] },
      {
        files: { "Country.csv": ["code,rank", "a,1"], "dev/Country.csv": ["id,code,rank", "1,b,2"] },
        options: { set: "dev" },
      },
    ],
  },
  "a blank in a key that the file did not ask for claims no row": {
    family: "people",
    steps: [
      { app: [member(5, null, "c"), member(6, null, "b")] },
      { files: { "Member.csv": ["email,name", ",c", ",a"] } },
    ],
  },
  "a blank reference means its default on update too": {
    family: "billing",
    steps: [
      { app: [plan("a", 1), plan("e", 2), account("a", "c", "e")] },
      { files: { "Account.csv": ["email,plan", "c,"] } },
    ],
  },
  "only gives a reference the row that the whole run would": {
    family: "blog",
    steps: [
      { app: [tag("b", "e"), tag("e", "d")] },
      {
        files: { "Tag.csv": ["code,label", "b,d", "e,a"], "Post.csv": ["slug,tags", "f,d"] },
        options: { only: ["Post"] },
      },
    ],
  },
  "rows follow a renamed key when Prisma emulates relations": {
    family: "billing",
    relationMode: "prisma",
    steps: [
      { app: [plan("a", 1), account("a", "a", "a")] },
      { files: { "Plan.csv": ["code,rank", "b,1"] }, models: { Plan: { key: ["rank"] } } },
    ],
  },
  "a plan matches rows whose key holds an id that the run changes": {
    family: "atlas",
    steps: [
      {
        app: [
          country(6, "b", 3),
          ["insert", "City", { id: 3, name: "a", countryId: 6, note: null, changedAt: "2020-01-01" }],
        ],
      },
      {
        files: { "Country.csv": ["id,code,rank", "5,b,3"], "City.csv": ["name,country", "a,b"] },
        models: { Country: { key: ["code"] } },
        planFirst: true,
      },
    ],
  },
  "a row whose default puts it outside where is not inserted on every run": {
    family: "atlas",
    steps: [{ files: { "Country.csv": ["code,rank", "f,6"] }, models: { Country: { where: { zone: "b" } } } }],
  },
  "links that the two sides name by different keys must agree": {
    family: "blog",
    steps: [
      { app: [["insert", "Post", { id: 2, slug: "b", zone: "a" }]] },
      { files: { "Tag.csv": ["code,label,posts.id", "d,f,2"], "Post.csv": ["slug,tags", "b,"] } },
    ],
  },
  "a date key matches as Prisma 6 spelled it": {
    family: "rates",
    dates: "prisma6",
    steps: [
      { app: [["insert", "Rate", { currency: "b", day: "2024-02-29", amount: 3 }]] },
      { files: { "Rate.csv": ["currency,day,amount", "b,2024-02-29,2"] } },
    ],
  },
  "a date key is exported as plain SQL spelled it": {
    family: "rates",
    dates: "sql",
    steps: [{ app: [["insert", "Rate", { currency: "c", day: "2024-01-02", amount: 2 }]] }, { export: {} }],
  },
  "an export over the seed files keeps an id that a set overrides by": {
    family: "atlas",
    steps: [
      { files: { "Street.csv": ["id,name", "1,c"], "dev/Street.csv": ["id,name", "1,d"] }, options: { set: "dev" } },
      { export: { force: true } },
    ],
  },
};
