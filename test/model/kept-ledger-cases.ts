// Histories with a ledger that once showed a fault.
export const keptLedgerCases = {
  "a foreign key that follows a swap of ids is no edit": {
    family: "tree",
    batchRows: 2,
    steps: [
      { files: { "Page.csv": ["id,slug,title,parent", "3,d,c,c", "2,b,b,c", "1,c,b,d"] }, ledger: true },
      {
        files: { "Page.csv": ["id,slug,title,parent", "1,d,c,c", "2,b,b,", "3,c,b,d"] },
        models: { Page: { key: ["slug"] } },
      },
    ],
  },
};
