import type { WorkloadModel } from "./model.ts";
import type { Population } from "./volume.ts";

/** The generator's step. The request rate is constant within one. */
export const STEP_SECONDS = 900;

const STEPS_A_DAY = 86_400 / STEP_SECONDS;
const FRIDAY = 4;

/**
 * How fast a population's clock runs in each step; the mean over a week is 1. Births and requests
 * both follow this clock, which gives the daily cycle and Friday's surge (section II-E).
 */
export function weeklyPace(model: WorkloadModel, { type, popular }: Population): Float64Array {
  const { dailyCycle } = model;
  const level = dailyCycle.reduce((total, rate) => total + rate) / dailyCycle.length;
  const pace = new Float64Array(7 * STEPS_A_DAY).map((_, step) => {
    const ofDay = (step % STEPS_A_DAY + 0.5) / STEPS_A_DAY;
    const hour = Math.floor(24 * ofDay), part = 24 * ofDay - hour;
    const rate = ((1 - part) * dailyCycle[hour] + part * dailyCycle[(hour + 1) % 24]) / level;
    const surge = Math.floor(step / STEPS_A_DAY) === FRIDAY
      ? 2 * (model.types[type].fridayFactor - 1) * Math.sin(Math.PI * ofDay) ** 2
      : 0;
    return (popular ? rate : 1 + model.tailCycleShare * (rate - 1)) * (1 + surge);
  });
  const mean = pace.reduce((total, speed) => total + speed) / pace.length;
  return pace.map((speed) => speed / mean);
}
