const STEP = 1e-7;
const MAX_ITERATIONS = 100;
const GRADIENT_TOLERANCE = 1e-5;
const PROGRESS_TOLERANCE = 1e-8;

type Objective = (point: readonly number[]) => number;

function dot(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

function gradientAt(objective: Objective, point: readonly number[], value: number): number[] {
  const moved = point.slice();
  return point.map((coordinate, i) => {
    moved[i] = coordinate + STEP;
    const slope = (objective(moved) - value) / STEP;
    moved[i] = coordinate;
    return slope;
  });
}

/**
 * A local minimum of a smooth function whose arguments and value are of order 1, by BFGS with
 * forward differences (Nocedal and Wright, algorithm 6.1). It never steps to where the function is
 * NaN, and never ends above where it started.
 */
export function minimise(objective: Objective, start: readonly number[]): number[] {
  let point = start.slice(), value = objective(point);
  let gradient = gradientAt(objective, point, value);
  const inverse = point.map((_, i) => point.map((_, j): number => i === j ? 1 : 0));
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    if (!gradient.some((slope) => Math.abs(slope) > GRADIENT_TOLERANCE)) break;
    const direction = inverse.map((row) => -dot(row, gradient));
    const slope = dot(direction, gradient);
    if (!(slope < 0)) break;

    let length = Math.min(1, 1 / Math.sqrt(dot(direction, direction)));
    let trial: number[], trialValue: number;
    for (;; length /= 3) {
      if (length < 1e-9) return point;
      trial = point.map((coordinate, i) => coordinate + length * direction[i]);
      trialValue = objective(trial);
      if (trialValue <= value + 1e-4 * length * slope) break;
    }
    if (value - trialValue < PROGRESS_TOLERANCE) return trial;

    const trialGradient = gradientAt(objective, trial, trialValue);
    const step = direction.map((part) => length * part);
    const turn = trialGradient.map((part, i) => part - gradient[i]);
    const curvature = dot(step, turn);
    if (curvature > 0) {
      const mapped = inverse.map((row) => dot(row, turn));
      const stretch = 1 + dot(turn, mapped) / curvature;
      for (let i = 0; i < step.length; i++) {
        for (let j = 0; j < step.length; j++) {
          inverse[i][j] +=
            (stretch * step[i] * step[j] - mapped[i] * step[j] - step[i] * mapped[j]) / curvature;
        }
      }
    }
    point = trial, value = trialValue, gradient = trialGradient;
  }
  return point;
}
