CREATE TABLE "Country" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "code" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "weekStart" INTEGER NOT NULL
);

CREATE TABLE "Currency" (
    "code" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "symbol" TEXT,
    "digits" INTEGER NOT NULL DEFAULT 2
);

CREATE TABLE "Language" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "tag" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "nativeName" TEXT NOT NULL,
    "direction" TEXT NOT NULL DEFAULT 'ltr',
    "parentId" INTEGER,
    CONSTRAINT "Language_parentId_fkey" FOREIGN KEY ("parentId") REFERENCES "Language" ("id") ON DELETE SET NULL ON UPDATE CASCADE
);

CREATE TABLE "TimeZone" (
    "name" TEXT NOT NULL PRIMARY KEY,
    "offset" DECIMAL NOT NULL,
    "countryId" INTEGER NOT NULL,
    CONSTRAINT "TimeZone_countryId_fkey" FOREIGN KEY ("countryId") REFERENCES "Country" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

CREATE TABLE "SeedLedger" (
    "model" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "entry" JSONB NOT NULL,
    PRIMARY KEY ("model", "key")
);

CREATE TABLE "_CountryToLanguage" (
    "A" INTEGER NOT NULL,
    "B" INTEGER NOT NULL,
    CONSTRAINT "_CountryToLanguage_A_fkey" FOREIGN KEY ("A") REFERENCES "Country" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "_CountryToLanguage_B_fkey" FOREIGN KEY ("B") REFERENCES "Language" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE UNIQUE INDEX "Country_code_key" ON "Country"("code");

CREATE UNIQUE INDEX "Language_tag_key" ON "Language"("tag");

CREATE UNIQUE INDEX "_CountryToLanguage_AB_unique" ON "_CountryToLanguage"("A", "B");

CREATE INDEX "_CountryToLanguage_B_index" ON "_CountryToLanguage"("B");
