export { survivalDistance } from "../../analysis/chain_lengths.ts";
export { formChains } from "../../analysis/chains.ts";
export type { ChainOptions, Chains } from "../../analysis/chains.ts";
export { findPhases } from "../../analysis/phases.ts";
export type { Phase, PhaseOptions, Phases } from "../../analysis/phases.ts";
