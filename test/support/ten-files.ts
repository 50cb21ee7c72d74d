import { csv } from "./text.ts";

const twenty = (row) => Array.from({ length: 20 }, (_, i) => row(i, i + 1));

const rows = {
  Country: twenty((i, id) => ({ id, code: `A${String.fromCharCode(65 + i)}`, name: `Country ${i}` })),
  City: twenty((i, id) => ({ id, name: `City ${i}`, countryId: id })),
  Branch: twenty((i, id) => ({ id: `b${i}`, slug: `branch-${i}`, cityId: id })),
  Genre: twenty((i, id) => ({ id, slug: `genre-${i}` })),
  Book: twenty((i, id) => ({ id: `k${i}`, isbn: `isbn-${i}`, title: `Book ${i}`, price: i, genreId: id })),
  Label: twenty((i, id) => ({ id, name: `label-${i}` })),
  Shelf: twenty((_, number) => ({ room: "hall", number })),
  Copy: twenty((i, number) => ({ barcode: `copy-${i}`, room: "hall", number })),
  Notice: twenty((i, id) => ({ id, message: `Notice ${i}` })),
  Specimen: twenty((i, id) => ({ id, text: `Text ${i}`, int: i })),
};

/** A small project of the library schema, parents first: as a script holds it, and as seed files. */
export const tenFiles = {
  rows,
  files: Object.fromEntries(
    Object.entries(rows).map(([model, list]) => [
      `${model}.csv`,
      csv(Object.keys(list[0]).join(), ...list.map((row) => Object.values(row).join())),
    ]),
  ),
};
