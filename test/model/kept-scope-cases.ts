// Histories from long runs, as they were generated, in which scope, overrides and sync meet.
export const keptScopeCases = {
  "a set overrides a row whose key is a blank reference, whatever fields the two files name it by": {
    family: "atlas",
    steps: [
      {
        files: {
          "City.csv": ["name,country"],
          "Street.csv": ["name,city.country,city.name", "a,,"],
          "dev/Street.csv": ["name,cityId", "f,"],
        },
        models: { Street: { key: ["city"] } },
        options: { set: "dev" },
      },
    ],
  },
  "rows that name two rows are no duplicates, though those agree on a field that another file names them by": {
    family: "depot",
    relationMode: "foreignKeys",
    writer: "auto",
    steps: [
      {
        app: [
          ["insert", "Shelf", { aisle: "b", level: 2, tag: "e" }],
          ["insert", "Shelf", { aisle: "c", level: 1, tag: "f" }],
          ["insert", "Shelf", { aisle: "a", level: 2, tag: "a" }],
          ["insert", "Shelf", { aisle: "a", level: 1, tag: "d" }],
          ["insert", "Item", { id: 5, sku: "b" }],
          ["insert", "Item", { id: 1, sku: "e" }],
          ["insert", "Stock", { shelfAisle: "a", shelfLevel: 2, itemSku: "e", amount: 3 }],
          ["insert", "Stock", { shelfAisle: "a", shelfLevel: 2, itemSku: "b", amount: 3 }],
          ["insert", "Stock", { shelfAisle: "a", shelfLevel: 1, itemSku: "e", amount: 1 }],
          ["insert", "Stock", { shelfAisle: "a", shelfLevel: 1, itemSku: "b", amount: 3 }],
          ["insert", "OutsideDepot", { id: 4, shelfAisle: "b", shelfLevel: 2 }],
        ],
      },
      {
        files: {
          "Shelf.csv": ["aisle,level,tag", "a,2,a", "a,1,d"],
          "dev/Shelf.csv": ["aisle,level,tag", "c,2,e", "c,1,f"],
          "Item.csv": ["id,sku", "5,b"],
          "Stock.csv": ["shelf.aisle,item.id,amount"],
          "dev/Stock.csv": ["shelf,itemSku,amount", "a,b,3", "d,b,3"],
        },
        models: {
          Shelf: { external: true, key: ["tag"], mode: "upsert" },
          Item: { external: true, mode: "sync" },
          Stock: { mode: "sync" },
        },
        options: { set: "dev", acceptDataLoss: true },
        form: { format: "yaml", nests: true, env: false, clock: true },
      },
    ],
  },
  "a link goes with a row that sync deletes early": {
    family: "blog",
    relationMode: "foreignKeys",
    writer: "client",
    steps: [
      {
        files: {
          "Tag.csv": ["code,label,posts", "f,c,", "a,a,"],
          "dev/Tag.csv": ["code,label,posts.id", "d,f,"],
          "Post.csv": ["id,slug,zone,tags", "5,a,b,"],
        },
        models: { Tag: { external: true }, Post: { external: true, mode: "sync" } },
        options: { set: "dev", acceptDataLoss: true },
        reset: { keep: [] },
      },
      {
        app: [
          ["insert", "_PostToTag", { A: 5, B: "a" }],
          ["insert", "_PostToTag", { A: 5, B: "d" }],
        ],
      },
      {
        files: {
          "Tag.csv": ["code,label,posts", "f,c,", "a,a,"],
          "dev/Tag.csv": ["code,label,posts.id", "d,f,"],
          "Post.csv": ["id,slug,zone,tags", "3,a,b,"],
        },
        models: { Tag: { external: true }, Post: { external: true, mode: "sync" } },
        options: { acceptDataLoss: true },
      },
    ],
  },
  "the sync of a model that reset keeps needs consent": {
    family: "rates",
    relationMode: "prisma",
    writer: "auto",
    dates: "sql",
    steps: [
      {
        app: [
          ["insert", "Rate", { currency: "b", day: "2024-01-02", amount: 2 }],
          ["insert", "Rate", { currency: "b", day: "2024-02-29", amount: 3 }],
        ],
      },
      {
        files: { "Rate.csv": ["currency,day,amount", "b,2024-01-02,2", "b,2024-02-29,3", "b,2024-01-01,3"] },
        models: { Rate: { insertOnly: ["amount"] } },
        options: {},
        form: { format: "json", nests: true, env: true, clock: false },
      },
      {
        files: {
          "Rate.csv": ["currency,day,amount", "b,2024-01-01,3"],
          "dev/Rate.csv": ["currency,day,amount", "b,2024-02-29,3"],
        },
        models: { Rate: { insertOnly: ["amount"], mode: "sync" } },
        options: { set: "dev" },
        reset: { keep: ["Rate"] },
      },
    ],
  },
  "only finds a row outside where on a cycle": {
    family: "league",
    relationMode: "prisma",
    writer: "client",
    steps: [
      {
        app: [
          ["insert", "Team", { id: 6, name: "e", zone: "b", captainId: null }],
          ["insert", "Team", { id: 4, name: "b", zone: "a", captainId: null }],
          ["insert", "Team", { id: 2, name: "a", zone: "b", captainId: null }],
          ["insert", "Team", { id: 1, name: "c", zone: "a", captainId: null }],
          ["insert", "Player", { id: 1, name: "e", shirt: 2, teamId: 4 }],
          ["insert", "Player", { id: 6, name: "c", shirt: 1, teamId: 4 }],
          ["insert", "Player", { id: 2, name: "d", shirt: 2, teamId: 1 }],
          ["update", "Team", { id: 6 }, { captainId: 1 }],
          ["update", "Team", { id: 4 }, { captainId: 2 }],
          ["update", "Team", { id: 2 }, { captainId: 6 }],
        ],
      },
      {
        files: {
          "Team.csv": ["id,name,zone,captain", "6,e,b,e", "4,b,a,d", "2,a,b,c", "1,c,a,", "5,f,b,"],
          "Team.more.csv": ["name,zone", "a,a"],
          "Player.csv": ["name,shirt,team.name"],
          "dev/Player.csv": ["name,shirt,team.name", "e,2,e", "c,2,b", "d,1,c"],
        },
        models: {
          Team: { where: { zone: "a" }, external: true },
          Player: { mode: "sync", key: ["name"], where: { team: { zone: "a" } } },
        },
        options: { set: "dev", only: ["Player"], acceptDataLoss: true },
        form: { format: "rows", nests: true, env: false, clock: false },
      },
    ],
  },
  "a reference to a stored row whose id changes is refused whole": {
    family: "mentors",
    relationMode: "foreignKeys",
    writer: "auto",
    steps: [
      {
        app: [
          ["insert", "Person", { id: 2, handle: "f", desk: 5, mentorHandle: null }],
          ["update", "Person", { id: 2 }, { mentorHandle: "f" }],
          ["update", "Person", { id: 2 }, { id: 5 }],
        ],
      },
      {
        files: { "Person.csv": ["id,handle,mentor.desk", "4,a,1", "1,b,1"] },
        models: { Person: { key: ["id"] } },
        options: {},
        form: { format: "jsonl", nests: true, env: true, clock: false },
      },
      {
        files: { "Person.csv": ["id,handle,mentor.desk", "2,f,5", "4,a,"] },
        models: { Person: { key: ["handle"] } },
        options: {},
        form: { format: "json", nests: true, env: true, clock: false },
      },
    ],
  },
  "an override does not hide an ambiguous reference in the key": {
    family: "people",
    relationMode: "foreignKeys",
    writer: "client",
    steps: [
      {
        app: [
          ["insert", "Member", { id: 1, email: null, name: "a", zone: "a" }],
          ["insert", "Member", { id: 5, email: "a", name: "a", zone: "a" }],
          ["insert", "Member", { id: 2, email: "f", name: "c", zone: "a" }],
          ["insert", "Member", { id: 6, email: "c", name: "a", zone: "a" }],
          ["insert", "Card", { id: "e", memberId: 1, serial: 5 }],
          ["insert", "Card", { id: "a", memberId: 6, serial: 6 }],
          ["insert", "Visit", { id: 6, note: "a", memberId: null }],
          ["insert", "Visit", { id: 3, note: "a", memberId: 1 }],
          ["delete", "Visit", { id: 6 }],
        ],
      },
      {
        files: {
          "Member.csv": ["id,email,name,zone", "1,,a,a", "5,a,a,a", "2,,c,a", "6,c,a,a"],
          "Card.csv": ["member.name,serial", "a,5"],
          "dev/Card.csv": ["memberId,serial", "1,6"],
          "Visit.csv": ["id,note,member.id", "6,a,1"],
          "dev/Visit.csv": ["id,note,member", "1,a,"],
        },
        models: { Member: { external: true }, Visit: { mode: "sync", insertOnly: ["id"] } },
        options: { set: "dev", acceptDataLoss: true },
      },
      {
        files: {
          "Member.csv": ["id,email,name,zone", "1,,a,a", "5,a,a,a", "6,c,a,a"],
          "Card.csv": ["member.name,serial", "a,6"],
          "dev/Card.csv": ["memberId,serial", "1,5"],
          "Visit.csv": ["id,note,member.id", "3,a,1"],
          "dev/Visit.csv": ["id,note,member", "6,a,"],
        },
        models: { Member: { external: true }, Visit: { mode: "sync", insertOnly: ["id"] } },
        options: { set: "dev", acceptDataLoss: true },
        form: { format: "rows", nests: true, env: false, clock: false },
      },
    ],
  },
  "a row that leaves where on a cycle is known again": {
    family: "league",
    relationMode: "foreignKeys",
    writer: "auto",
    steps: [
      {
        app: [
          ["insert", "Team", { id: 6, name: "f", zone: "b", captainId: null }],
          ["insert", "Team", { id: 1, name: "b", zone: "b", captainId: null }],
          ["insert", "Player", { id: 1, name: "a", shirt: 3, teamId: 6 }],
          ["insert", "Player", { id: 5, name: "c", shirt: 1, teamId: 1 }],
          ["update", "Team", { id: 6 }, { captainId: 1 }],
          ["update", "Team", { id: 1 }, { captainId: 5 }],
        ],
      },
      {
        files: {
          "Team.csv": ["name,zone,captain.team,captain.shirt", "f,a,f,3", "b,b,b,1"],
          "Player.csv": ["name,shirt,team.name", "a,3,f", "c,1,b"],
        },
        models: { Team: { mode: "sync", where: { zone: "b" } }, Player: { mode: "sync" } },
        options: { acceptDataLoss: true },
        form: { format: "jsonl", nests: true, env: true, clock: true },
      },
    ],
  },
  "a row outside where that refers to itself is known again": {
    family: "tree",
    relationMode: "foreignKeys",
    writer: "client",
    steps: [
      {
        app: [
          ["insert", "Page", { id: 6, slug: "b", title: "b", zone: "b", parentId: null, changedAt: "2020-01-01" }],
          ["insert", "Page", { id: 5, slug: "a", title: "b", zone: "b", parentId: null, changedAt: "2020-01-01" }],
          ["update", "Page", { id: 6 }, { parentId: 5 }],
          ["insert", "OutsideTree", { id: 5, pageId: 5 }],
        ],
      },
      {
        files: { "Page.csv": ["slug,title,zone,parent.slug", "a,b,a,"] },
        models: { Page: { mode: "sync", where: { zone: "b" } } },
        options: { acceptDataLoss: true },
        form: { format: "jsonl", nests: true, env: false, clock: true },
      },
      { app: [["update", "OutsideTree", { id: 5 }, { id: 4 }]] },
      {
        files: { "Page.csv": ["slug,title,zone,parent.slug", "f,c,a,f"] },
        models: { Page: { mode: "sync", where: { zone: "b" } } },
        options: { acceptDataLoss: true },
      },
    ],
  },
  "sync keeps a row that an insertOnly cell names": {
    family: "billing",
    relationMode: "foreignKeys",
    writer: "client",
    steps: [
      {
        app: [
          ["insert", "Plan", { code: "d", rank: 4, zone: "b" }],
          ["insert", "Plan", { code: "f", rank: 2, zone: "a" }],
          ["insert", "Plan", { code: "e", rank: 6, zone: null }],
          ["insert", "Plan", { code: "b", rank: 3, zone: "b" }],
          ["insert", "Account", { id: "d", email: "d", planCode: "d", changedAt: "2020-01-01" }],
          ["insert", "Account", { id: "a", email: "b", planCode: "d", changedAt: "2020-01-01" }],
          ["insert", "Account", { id: "e", email: "a", planCode: "f", changedAt: "2020-01-01" }],
          ["insert", "Invoice", { number: 1, accountEmail: null, zone: "a" }],
          ["insert", "Invoice", { number: 2, accountEmail: "d", zone: "a" }],
          ["insert", "Invoice", { number: 4, accountEmail: null, zone: "a" }],
          ["insert", "Invoice", { number: 3, accountEmail: "d", zone: "a" }],
        ],
      },
      {
        files: {
          "Plan.csv": ["code,rank", "d,4", "e,6"],
          "dev/Plan.csv": ["code,rank", "b,3"],
          "Account.csv": ["id,email,plan", "d,b,4", "a,a,2"],
          "Invoice.csv": ["number,zone", "4,a"],
          "dev/Invoice.csv": ["number,zone", "2,a", "3,a"],
        },
        models: {
          Plan: { mode: "sync", external: true },
          Account: { mode: "sync", external: true, insertOnly: ["plan"] },
          Invoice: { mode: "sync", where: { zone: "a" }, external: true },
        },
        options: { acceptDataLoss: true },
      },
    ],
  },
  "sync keeps a row that an unwritten list of links names": {
    family: "blog",
    relationMode: "foreignKeys",
    writer: "auto",
    steps: [
      {
        app: [
          ["insert", "Tag", { code: "f", label: "b" }],
          ["insert", "Tag", { code: "a", label: "d" }],
          ["insert", "Tag", { code: "c", label: "c" }],
          ["insert", "Post", { id: 5, slug: "d", zone: "b" }],
          ["insert", "Post", { id: 6, slug: "c", zone: "b" }],
          ["insert", "Post", { id: 4, slug: "a", zone: "b" }],
          ["insert", "Post", { id: 2, slug: "b", zone: "b" }],
          ["insert", "_PostToTag", { A: 5, B: "a" }],
          ["insert", "_PostToTag", { A: 6, B: "c" }],
          ["insert", "_PostToTag", { A: 4, B: "a" }],
          ["insert", "_PostToTag", { A: 4, B: "c" }],
          ["insert", "_PostToTag", { A: 2, B: "f" }],
          ["insert", "_PostToTag", { A: 2, B: "a" }],
          ["insert", "OutsideBlog", { id: 1, tagCode: "f" }],
        ],
      },
      {
        files: {
          "Tag.csv": ["code,label,posts.id", "f,b,6|2", "c,c,5"],
          "Post.csv": ["slug,tags.code", "c,c", "a,a|c", "b,f|a"],
          "dev/Post.csv": ["slug,zone,tags.code", "d,b,a"],
        },
        models: {
          Tag: { mode: "insert", external: true },
          Post: { mode: "sync", where: { zone: "b" }, external: true },
        },
        options: { acceptDataLoss: true },
      },
    ],
  },
  "rows that a run brings into the where of a sync wait for the next": {
    endsUndecided: true,
    family: "league",
    relationMode: "prisma",
    writer: "auto",
    steps: [
      {
        app: [
          ["insert", "Team", { id: 2, name: "f", zone: "b", captainId: null }],
          ["insert", "Team", { id: 1, name: "d", zone: "b", captainId: null }],
          ["insert", "Player", { id: 2, name: "b", shirt: 1, teamId: 1 }],
          ["insert", "Player", { id: 5, name: "e", shirt: 1, teamId: 2 }],
          ["insert", "Player", { id: 6, name: "f", shirt: 3, teamId: 1 }],
          ["insert", "Player", { id: 1, name: "c", shirt: 2, teamId: 2 }],
          ["update", "Team", { id: 2 }, { captainId: 5 }],
          ["update", "Team", { id: 1 }, { captainId: 1 }],
        ],
      },
      {
        files: {
          "Team.csv": ["name,zone,captain.team,captain.shirt", "f,b,f,2", "d,b,f,1"],
          "Player.csv": ["name,shirt,team.name", "e,1,f"],
          "dev/Player.csv": ["name,shirt,team", "f,3,d", "c,2,f"],
        },
        models: {
          Team: { mode: "sync", where: { zone: "b" } },
          Player: { mode: "sync", key: ["name"], where: { team: { zone: "a" } }, external: true },
        },
        options: { set: "dev", acceptDataLoss: true },
        reset: { keep: [] },
      },
      {
        files: {
          "Team.csv": ["name,zone,captain.team,captain.shirt", "f,a,,", "d,a,f,2"],
          "Team.more.csv": ["name,captain.team,captain.shirt", "d,f,1"],
          "Player.csv": ["name,shirt,team.name", "e,1,f"],
          "dev/Player.csv": ["name,shirt,team", "f,3,d", "c,2,f"],
        },
        models: { Player: { mode: "sync", key: ["name"], where: { team: { zone: "a" } }, external: true } },
        options: { acceptDataLoss: true },
        form: { format: "function", nests: true, env: true, clock: false },
      },
    ],
  },
  "a plan foresees that a swap of ids without cascades cuts referrers off": {
    family: "campus",
    relationMode: "foreignKeys",
    writer: "auto",
    steps: [
      {
        app: [
          ["insert", "School", { code: "b", name: "b", zone: "b" }],
          ["insert", "School", { code: "c", name: "f", zone: "b" }],
          ["insert", "Hall", { schoolCode: "b", label: "a" }],
          ["insert", "Hall", { schoolCode: "c", label: "d" }],
          ["insert", "Door", { number: 2, hallCode: "b" }],
        ],
      },
      {
        files: { "Hall.csv": ["school,label", "f,a", "b,d"] },
        models: { Hall: { key: ["label"] } },
        options: {},
      },
    ],
    listsChanges: false,
  },
  "a leftover that is in the way stays if a foreign key's own cell names it": {
    family: "mentors",
    relationMode: "foreignKeys",
    writer: "auto",
    steps: [
      {
        app: [
          ["insert", "Person", { id: 2, handle: "e", desk: 6, mentorHandle: null }],
          ["insert", "Person", { id: 1, handle: "f", desk: 1, mentorHandle: null }],
          ["insert", "Person", { id: 6, handle: "b", desk: 5, mentorHandle: "f" }],
          ["update", "Person", { id: 2 }, { mentorHandle: "b" }],
        ],
      },
      {
        files: {
          "Person.csv": ["id,handle,desk", "3,c,1"],
          "dev/Person.more.csv": ["handle,mentorHandle", "c,e"],
        },
        models: { Person: { mode: "sync", external: true } },
        options: { set: "dev", acceptDataLoss: true },
      },
    ],
    listsChanges: false,
  },
  "a reference is ambiguous if a new row gets its key by default": {
    family: "league",
    relationMode: "foreignKeys",
    writer: "auto",
    steps: [
      { app: [["insert", "Team", { id: 1, name: "d", zone: "a", captainId: null }]] },
      {
        files: { "Team.csv": ["name", "a"], "Player.csv": ["name,shirt,team.zone", "c,1,a"] },
        models: {},
        options: {},
      },
    ],
    listsChanges: false,
  },
  "a row outside where is known again though its referent is stored with another id": {
    family: "league",
    relationMode: "foreignKeys",
    writer: "auto",
    steps: [
      {
        app: [
          ["insert", "Team", { id: 2, name: "c", zone: "a", captainId: null }],
          ["insert", "Player", { id: 3, name: "f", shirt: 1, teamId: 2 }],
        ],
      },
      {
        files: {
          "Team.csv": ["id,name,zone,captain.name", "2,e,b,f"],
          "Player.csv": ["id,name,shirt,teamId", "6,f,1,2"],
        },
        models: { Team: { where: { zone: "a" } }, Player: { key: ["team", "shirt"] } },
        options: { only: ["Team"] },
      },
    ],
  },
  "a stored row outside where answers to one of two alike rows, also across batches": {
    family: "people",
    relationMode: "foreignKeys",
    writer: "auto",
    steps: [
      { files: { "Member.csv": ["email,name,zone", ",b,b"] }, models: {}, options: {} },
      {
        files: { "Member.csv": ["email,name,zone", ",b,b", "a,b,a", ",b,b"] },
        models: { Member: { where: { zone: "a" } } },
        options: {},
      },
    ],
    listsChanges: false,
  },
  "a row outside where on a cycle is judged alike in any batch": {
    family: "tree",
    relationMode: "foreignKeys",
    writer: "auto",
    batchRows: 1,
    steps: [
      { files: { "Page.csv": ["slug,title,zone", "f,a,a", "b,a,b"] }, models: {}, options: {} },
      {
        files: { "Page.csv": ["slug,title,zone,parent", "f,a,a,b", "b,a,b,f"] },
        models: { Page: { where: { zone: "a" } } },
        options: {},
      },
    ],
  },
  "a plan gives the links of a row to the id that a deleted row has had": {
    family: "blog",
    relationMode: "foreignKeys",
    writer: "auto",
    steps: [
      {
        app: [
          ["insert", "Tag", { code: "f", label: "a" }],
          ["insert", "Tag", { code: "c", label: "b" }],
          ["insert", "Post", { id: 5, slug: "f", zone: "b" }],
          ["insert", "Post", { id: 2, slug: "e", zone: "b" }],
          ["insert", "_PostToTag", { A: 5, B: "f" }],
          ["insert", "_PostToTag", { A: 2, B: "f" }],
        ],
      },
      {
        files: { "Post.csv": ["id,slug,tags.code", "5,e,f|c"] },
        models: { Post: { mode: "sync", key: ["slug"] } },
        options: { acceptDataLoss: true },
      },
    ],
  },
};
