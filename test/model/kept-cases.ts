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
  "a foreign key to a foreign key is written after the swap that cascades into it": {
    family: "campus",
    steps: [
      {
        app: [
          ["insert", "School", { code: "c", name: "e", zone: "b" }],
          ["insert", "School", { code: "d", name: "a", zone: "a" }],
          ["insert", "Hall", { schoolCode: "d", label: "f" }],
          ["insert", "Hall", { schoolCode: "c", label: "a" }],
        ],
      },
      {
        files: { "School.csv": ["code,name", "d,e", "c,a"], "Door.csv": ["number,hallCode", "5,c"] },
        models: { School: { key: ["name"] } },
      },
      {
        files: { "School.csv": ["code,name", "c,e", "d,a"], "Door.csv": ["number,hall.label", "5,f", "6,a"] },
        models: { School: { key: ["name"] } },
      },
    ],
  },
  "a row that is skipped may name a row that only leaves out": {
    family: "atlas",
    steps: [
      {
        app: [
          country(3, "f", 4),
          ["insert", "City", { id: 2, name: "a", countryId: 3, note: null, changedAt: "2020-01-01" }],
        ],
      },
      {
        files: { "Country.csv": ["code,rank", "b,4"], "City.csv": ["id,name,country", "2,a,b"] },
        models: { City: { mode: "insert" } },
        options: { only: ["City"] },
      },
    ],
  },
  "a cycle through the rows' keys needs their ids": {
    family: "tree",
    steps: [
      {
        files: { "Page.csv": ["slug,title,parent", "e,a,d", "d,a,e"] },
        models: { Page: { key: ["parent", "title"] } },
      },
      { files: { "Page.csv": ["slug,title,parent", "e,a,d", "d,a,e"] } },
    ],
  },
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
  "links follow a changed id when Prisma emulates relations": {
    family: "fans",
    relationMode: "prisma",
    steps: [
      {
        app: [
          ["insert", "Fan", { id: 4, handle: "c" }],
          ["insert", "Fan", { id: 6, handle: "f" }],
          ["insert", "_FanToFan", { A: 6, B: 4 }],
        ],
      },
      { files: { "Fan.csv": ["handle,id", "c,1", "f,4"] }, models: { Fan: { key: ["handle"] } } },
    ],
  },
  "a row's link to itself follows its changed id": {
    family: "fans",
    steps: [
      {
        app: [
          ["insert", "Fan", { id: 2, handle: "a" }],
          ["insert", "_FanToFan", { A: 2, B: 2 }],
        ],
      },
      { files: { "Fan.csv": ["id,handle", "5,a"] }, models: { Fan: { key: ["handle"] } } },
    ],
  },
  "the row that a default foreign key names is written first": {
    family: "billing",
    steps: [{ files: { "Plan.csv": ["code,rank", "a,2"], "Account.csv": ["email", "d"] } }],
  },
  "a row with a blank key leaves a stored row to the one that names it": {
    family: "people",
    steps: [
      { app: [member(5, null, "a")] },
      {
        files: { "Member.csv": ["email,name", ",a"], "dev/Member.csv": ["id,name", "5,b"] },
        options: { set: "dev" },
      },
    ],
  },
  "a new row may not take the key of a row that stays as it is": {
    family: "diary",
    steps: [
      {
        app: [
          ["insert", "Day", { date: "2025-01-01", label: "d" }],
          ["insert", "Slot", { id: 6, dayDate: "2025-01-01", room: null, zone: "b" }],
        ],
      },
      {
        files: { "Slot.csv": ["day.date,room", "2025-01-01,"], "dev/Slot.csv": ["id,day.date", "5,2025-01-01"] },
        options: { set: "dev" },
      },
    ],
  },
  "a row inside where is not taken for one outside that differs only in what is written on insert": {
    family: "people",
    steps: [
      { app: [member(5, null, "a")] },
      {
        files: { "Member.csv": ["name,zone", "a,b"] },
        models: { Member: { key: ["name"], where: { zone: "b" }, insertOnly: ["zone"] } },
      },
    ],
  },
  "a plan sees that a new row refers to one that sync deletes": {
    family: "atlas",
    steps: [
      { app: [country(1, "a", 1)] },
      {
        files: { "Country.csv": ["code,rank"], "City.csv": ["name,countryId", "a,1"] },
        ...sync("Country"),
      },
    ],
  },
  "sync does not delete a row that a cell of the other side links to": {
    family: "blog",
    steps: [
      { app: [["insert", "Post", { id: 1, slug: "e", zone: "b" }]] },
      { files: { "Tag.csv": ["code,label,posts.id", "c,b,1"], "Post.csv": ["slug,tags"] }, ...sync("Post") },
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
  "a reference to a row that if-empty passes over follows a rename in its cycle": {
    family: "league",
    steps: [
      {
        app: [
          ["insert", "Team", { id: 6, name: "c", zone: "b", captainId: null }],
          ["insert", "Team", { id: 5, name: "d", zone: "a", captainId: null }],
          ["insert", "Player", { id: 4, name: "b", shirt: 1, teamId: 6 }],
        ],
      },
      {
        files: {
          "Team.csv": ["id,name", "6,f"],
          "dev/Team.csv": ["id,name,captain.team.name,captain.shirt", "5,e,f,1"],
          "Player.csv": ["name,shirt,team", "e,1,f"],
        },
        models: { Player: { mode: "if-empty" } },
        options: { set: "dev" },
      },
    ],
  },
  "if-empty refuses rows that leave its where empty": {
    family: "billing",
    steps: [
      {
        files: { "Plan.csv": ["code,rank,zone", "b,2,"], "Account.csv": ["email,plan.rank", "b,2"] },
        models: { Account: { mode: "if-empty", where: { plan: { zone: "a" } } } },
      },
    ],
  },
  "an ignored model's JSON may name a relation": {
    family: "depot",
    steps: [
      {
        files: { "Stock.csv": ["shelf.aisle,shelf.level,item.id,amount", "a,2,2,1"] },
        models: { Stock: { mode: "ignore" } },
        form: { format: "json" },
      },
    ],
  },
  "a leftover that gives up its value goes at once, with the leftover that refers to it": {
    family: "mentors",
    batchRows: 1,
    steps: [
      {
        app: [
          ["insert", "Person", { id: 2, handle: "d", desk: null, mentorHandle: null }],
          ["insert", "Person", { id: 3, handle: "c", desk: null, mentorHandle: "d" }],
        ],
      },
      { files: { "Person.csv": ["id,handle,mentor.handle", "6,d,", "4,c,"] }, ...sync("Person") },
    ],
  },
  "a parent that no file names stays the same row when ids and unique titles move": {
    family: "tree",
    steps: [
      {
        app: [
          ["insert", "Page", { id: 6, slug: "c", title: "c", zone: "a", parentId: null, changedAt: "2020-01-01" }],
          ["insert", "Page", { id: 1, slug: "a", title: "b", zone: "a", parentId: 6, changedAt: "2020-01-01" }],
          ["update", "Page", { id: 6 }, { parentId: 6 }],
        ],
      },
      { files: { "Page.csv": ["id,slug,title", "6,a,a", "1,c,b"] }, models: { Page: { key: ["slug"] } } },
    ],
  },
};
