export type { Claim, PublishedClaim, Role } from "../report/ledger.ts";
export { type OpenStudy, openStudy, type StudyOptions } from "./open_study.ts";
export type { Overrides, ParameterValue, Scale } from "./parameters.ts";
export type { Settings } from "./plan.ts";
