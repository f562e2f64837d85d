// The candidate families, best first.
import { h } from "./dom.js";
import { MISSING, fixed, pValue, significant } from "./format.js";
import { card, fitBadge, table } from "./parts.js";
import { modelName, modelShape } from "./words.js";

const GREEK = { alpha: "α", beta: "β", gamma: "γ", delta: "δ", theta: "θ", lambda: "λ", nu: "ν", rho: "ρ" };

function parametersOf({ parameters, standardErrors, boundary }, names) {
  if (parameters.length === 0) return MISSING;
  const error = (value) => value != null && h("span.note", ` ± ${significant(Number(value.toPrecision(2)))}`);
  return [
    parameters.map((value, i) => h("span.parameter",
      `${GREEK[names[i]] ?? names[i]} = ${significant(Number(value.toFixed(5)))}`, error(standardErrors?.[i]))),
    boundary && h("span.note", { title: "The sample asks for more than this family can give." }, "at its limit"),
  ];
}

/** With held, model is the one that the worker holds for the pair. */
export function rankingCard({ fits, criterion, parameterNames, held, model }, ...footnotes) {
  const best = Math.min(...fits.map((fit) => fit[criterion] ?? Infinity));
  const tests = [...new Set(fits.flatMap((fit) => fit.gof.map((result) => result.test)))];
  const p = (fit, test) => fit.gof.find((result) => result.test === test)?.pValue;
  const inUse = (fit) => held && fit.family === model?.family && fit.rotation === model.rotation;
  const gap = (score) => (score == null ? MISSING : score === best ? "best" : `+${fixed(score - best, 1)}`);
  const note = [
    `Ranked by ${criterion.toUpperCase()}, which weighs fit against complexity; a gap under 2 is a tie.`,
    tests.length > 0 && " A p-value under 0.05 says that the data would be unusual if the model were true.",
    held && " The model in use changes only on significant evidence, so it need not be first.",
  ];
  return card("Which model fits best", note,
    table([
      ["Model", (fit) => [h("b", modelName(fit)), inUse(fit) && h("span.chip", "in use")], "whole"],
      ...tests.length > 2 ? [] : [["What it says", modelShape, "optional"]],
      ["Parameters", (fit) => parametersOf(fit, parameterNames[fit.family]), "optional"],
      [`${criterion.toUpperCase()} gap`, (fit) => gap(fit[criterion]), "number"],
      ...tests.map((test) => [
        ["p-value", tests.length > 1 && h("span.term.below", test)], (fit) => pValue(p(fit, test)), "number"]),
      ...tests.slice(0, 1).map((test) => [
        ["Verdict", tests.length > 1 && h("span.term.below", test)], (fit) => fitBadge(p(fit, test)), "whole"]),
    ], fits),
    footnotes.map((text) => h("p.note.footnote", text)));
}
