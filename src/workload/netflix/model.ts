import table from "../../../data/netflix/parameters.json" with { type: "json" };
import type { Values } from "../../studies/parameters.ts";

/** The values of `data/netflix/parameters.json`, where each is explained. */
export type Model = Values<typeof table>;
