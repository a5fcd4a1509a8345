import {
  InputError,
  marginalLogWeights,
  mixLogWeights,
  multivariateNormal,
  normal,
  scratchColumns,
  weightedSumInto,
  type Distribution,
  type LogWeight,
  type Path,
  type Proposal,
} from "@is/core";
import { linearForm, type LinearForm } from "@is/formula";
import { dot } from "@is/math";
import type { Variables } from "@is/variables";
import type { Part } from "./parts.js";

interface LinearStatistic extends LinearForm {
  readonly name: string;
}

/** The slopes of a definition. Refuses one that is not linear in the inputs. */
export function linearStatistic({ scope }: Variables, name: string, path: Path): LinearStatistic {
  const form = linearForm({ text: name, path }, scope);
  if (form?.slopes.some((slope) => slope !== 0)) return { ...form, name };
  throw new InputError(
    `${name} is not a plain weighted sum of the inputs, so its distribution is not known. ` +
      "Give logWeight, or use weights: separate.",
    path,
  );
}

interface Conditioning {
  readonly statistics: readonly LinearStatistic[];
  /** Inputs that the output reads besides. */
  readonly direct: readonly number[];
  readonly path: Path;
}

/** A statistic's mean, its loadings on the inputs' normal scores, and its covariance with each score. */
function momentsOf(
  variables: Variables,
  marginals: readonly Distribution[],
  statistic: LinearStatistic,
  path: Path,
) {
  const loadings = new Float64Array(marginals.length);
  let mean = 0;
  statistic.columns.forEach((j, k) => {
    const { family, support, parameters } = marginals[j];
    if (family !== "normal" || support.some(Number.isFinite))
      throw new InputError(
        `${statistic.name} reads ${variables.labels[j]}, which must be an untruncated normal in both the model and the proposal. ` +
          "Give logWeight, or use weights: separate.",
        path,
      );
    mean += statistic.slopes[k] * Number(parameters.mean);
    loadings[j] = statistic.slopes[k] * Number(parameters.sd);
  });
  const { linked, matrix } = variables.correlations();
  const withScores = loadings.slice();
  linked.forEach((j, row) => {
    withScores[j] = linked.reduce((sum, other, k) => sum + matrix[row][k] * loadings[other], 0);
  });
  return { mean, loadings, withScores };
}

/** The statistics' joint distribution, or nothing unless they are independent of the direct inputs. */
function distributionOf(
  variables: Variables,
  marginals: readonly Distribution[],
  { statistics, direct, path }: Conditioning,
): Proposal | undefined {
  const moments = statistics.map((statistic) => momentsOf(variables, marginals, statistic, path));
  if (moments.some(({ withScores }) => direct.some((j) => withScores[j] !== 0))) return undefined;
  const mean = moments.map((own) => own.mean);
  const covariance = moments.map((_, a) =>
    moments.map((__, b) =>
      dot(moments[Math.min(a, b)].loadings, moments[Math.max(a, b)].withScores),
    ),
  );
  if (mean.length === 1) return normal({ mean: mean[0], sd: Math.sqrt(covariance[0][0]) });
  try {
    return multivariateNormal({ mean, covariance });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const names = statistics.map(({ name }) => name).join(", ");
    throw new InputError(
      `One of ${names} is determined by the others. Define it from them, and leave it out here.`,
      path,
    );
  }
}

/**
 * The weight given linear statistics of normal inputs, which are themselves normal under every
 * part: Hesterberg (1988), (3.7) and (3.13). Direct inputs add their own marginal weight.
 */
export function normalStatisticWeight(
  variables: Variables,
  parts: readonly Part[],
  conditioning: Conditioning,
): LogWeight | undefined {
  const { statistics, direct } = conditioning;
  const target = distributionOf(variables, variables.marginals, conditioning);
  const proposals = parts.flatMap(
    ({ marginals }) => distributionOf(variables, marginals, conditioning) ?? [],
  );
  if (!target || proposals.length < parts.length) return undefined;

  const [values, scratch] = [scratchColumns(statistics.length), scratchColumns(1)];
  const mixed = mixLogWeights(
    parts.map(({ share, proposal }, k) => {
      const ofStatistics = marginalLogWeights(target, proposals[k], [...statistics.keys()]);
      const ofDirect = marginalLogWeights(variables.joint, proposal, direct);
      const logWeight: LogWeight = (points, out) => {
        const [rest] = scratch(out.length);
        ofStatistics(values(out.length), out);
        ofDirect(points, rest);
        for (let i = 0; i < out.length; i++) out[i] += rest[i];
      };
      return { share, logWeight };
    }),
  );
  return (points, out) => {
    statistics.forEach(({ columns, slopes }, k) =>
      weightedSumInto(
        columns.map((j) => points[j]),
        slopes,
        values(out.length)[k],
      ),
    );
    mixed(points, out);
  };
}
