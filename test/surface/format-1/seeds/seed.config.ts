import { defineSeeds } from "../../generated/seeds";

export default defineSeeds({ models: { City: { columns: { Town: "name" } } } });
