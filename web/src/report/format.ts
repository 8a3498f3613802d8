import type { ChiSquaredTest } from "../generated/report";
import { fixed } from "../shared/format";

export * from "../shared/format";

/** Writes a probability from its logarithm, which stays exact where the number itself would round to 0. */
export function probability(log10: number): string {
  if (log10 >= -3) {
    return (10 ** log10).toPrecision(2);
  }
  const [mantissa, carry] = (10 ** (log10 - Math.floor(log10))).toExponential(1).split("e");
  const exponent = [...`${-Math.floor(log10) - Number(carry)}`].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]);
  return `${mantissa}\u00a0×\u00a010⁻${exponent.join("")}`;
}

export function chiSquared(test: ChiSquaredTest | null): string {
  if (!test) {
    return "too few sites for a test";
  }
  const caveat = test.hasSmallCounts ? "; rough, since an expected count is below 5" : "";
  return `χ² = ${fixed(test.statistic, 1)}, ${test.degreesOfFreedom} df, p = ${probability(test.log10P)}${caveat}`;
}
