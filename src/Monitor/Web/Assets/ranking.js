// The candidate families, best first.
import { h } from "./dom.js";
import { MISSING, fixed, pValue, significant } from "./format.js";
import { fitBadge, table } from "./parts.js";
import { modelName, modelShape } from "./words.js";

export const RANKING_NOTE = "Ranked by AIC, which weighs fit against complexity; a gap under 2 is a tie. "
  + "A p-value under 0.05 says that the data would be unusual if the model were true.";

const GREEK = { alpha: "α", beta: "β", gamma: "γ", delta: "δ", theta: "θ", lambda: "λ", nu: "ν", rho: "ρ" };

function parametersOf({ parameters, parameterNames, standardErrors }) {
  if (parameters.length === 0) return MISSING;
  return parameters.map((value, i) => h("span.parameter",
    `${GREEK[parameterNames[i]] ?? parameterNames[i]} = ${significant(Number(value.toFixed(5)))}`,
    standardErrors?.[i] != null && h("span.note", ` ± ${significant(Number(standardErrors[i].toPrecision(2)))}`)));
}

/** held is the model that the worker holds for the pair, if there is one. */
export function rankingTable(fits, held) {
  const best = Math.min(...fits.map((fit) => fit.aic ?? Infinity));
  const tests = [...new Set(fits.flatMap((fit) => fit.gof.map((result) => result.test)))];
  const p = (fit, test) => fit.gof.find((result) => result.test === test)?.pValue;
  const isHeld = (fit) => fit.family === held?.family && fit.rotation === held.rotation;
  const gap = (fit) => (fit.aic == null ? MISSING : fit.aic === best ? "best" : `+${fixed(fit.aic - best, 1)}`);
  return table([
    ["Model", (fit) => [h("b", modelName(fit)), isHeld(fit) && h("span.chip", "in use")], "whole"],
    ["What it says", modelShape, "optional"],
    ["Parameters", parametersOf],
    ["AIC gap", gap, "number"],
    ...tests.map((test) => [
      ["p-value", tests.length > 1 && h("span.term.below", test)], (fit) => pValue(p(fit, test)), "number"]),
    ...tests.slice(0, 1).map((test) => ["Verdict", (fit) => fitBadge(p(fit, test)), "whole"]),
  ], fits);
}
