import type { Case } from "@is/core";
import { event } from "./event-cases.js";

const byMoments = (dist: string) => (mean: number, sd: number) => ({ dist, mean, sd });
const normal = byMoments("normal");
const lognormal = byMoments("lognormal");
const gumbel = byMoments("gumbel");
const uniform = (min: number, max: number) => ({ dist: "uniform", min, max });
const standard = (count: number) => Array.from({ length: count }, () => normal(0, 1));

/** The probability that a limit state of independent x1, x2 and so on is negative. */
function benchmark(id: string, probability: number, laws: object[], limitState: string): Case {
  const variables = Object.fromEntries(laws.map((law, i) => [`x${i + 1}`, law]));
  const known = event(
    `tno/${id}`,
    { variables, event: `(${limitState}) < 0` },
    20_000,
    probability,
  );
  return { ...known, slack: { probability: 1e-7 * probability } };
}

/**
 * The 26 reliability problems of otbenchmark: 23 from TNO's black-box reliability challenge, and
 * three classics. The true values are not otbenchmark's, some of which are rough. They are by
 * quadrature or closed form, rounded to eight digits; fixtures/tno-truths.py derives eight of them.
 */
export function tnoCases(): Case[] {
  return [
    benchmark(
      "RP8",
      0.00078979374,
      [
        lognormal(120, 12),
        lognormal(120, 12),
        lognormal(120, 12),
        lognormal(120, 12),
        lognormal(50, 10),
        lognormal(40, 8),
      ],
      "x1 + 2*x2 + 2*x3 + x4 - 5*x5 - 5*x6",
    ),
    benchmark(
      "RP14",
      0.00077285239,
      [
        uniform(70, 80),
        normal(39, 0.1),
        gumbel(1500, 350),
        normal(400, 0.1),
        normal(250000, 35000),
      ],
      "x1 - 32/(pi*x2^3)*sqrt(x3^2*x4^2/16 + x5^2)",
    ),
    benchmark("RP22", 0.0042073055, standard(2), "2.5 - (x1 + x2)/sqrt(2) + 0.1*(x1 - x2)^2"),
    benchmark(
      "RP24",
      0.0028599457,
      [normal(10, 3), normal(10, 3)],
      "2.5 - 0.2357*(x1 - x2) + 0.00463*(x1 + x2 - 20)^4",
    ),
    benchmark("RP25", 4.1485663e-5, standard(2), "max(x1^2 - 8*x2 + 16, -16*x1 + x2 + 32)"),
    benchmark(
      "RP28",
      1.4532947e-7,
      [normal(78064, 11710), normal(0.0104, 0.00156)],
      "x1*x2 - 146.14",
    ),
    benchmark("RP31", 0.0032266812, standard(2), "2 - x2 + 256*x1^4"),
    benchmark("RP33", 0.0025755978, standard(3), "min(3*sqrt(3) - x1 - x2 - x3, 3 - x3)"),
    benchmark(
      "RP35",
      0.0034789463,
      standard(2),
      "min(2 - x2 + exp(-0.1*x1^2) + (0.2*x1)^4, 4.5 - x1*x2)",
    ),
    benchmark(
      "RP38",
      0.0080505083,
      [
        normal(350, 35),
        normal(50.8, 5.08),
        normal(3.81, 0.381),
        normal(173, 17.3),
        normal(9.38, 0.938),
        normal(33.1, 3.31),
        normal(0.036, 0.0036),
      ],
      "155900 - x1*x2^3/(2*x3^3)*((x4^2 - 4*x5*x6*x7^2 + x4*(x6 + 4*x5 + 2*x6*x7))/(x4*x5*(x4 + x6 + 2*x6*x7)))",
    ),
    benchmark(
      "RP53",
      0.031320486,
      [normal(1.5, 1), normal(2.5, 1)],
      "sin(5*x1/2) + 2 - (x1^2 + 4)*(x2 - 1)/20",
    ),
    benchmark(
      "RP54",
      0.00099060307,
      Array.from({ length: 20 }, () => ({ dist: "exponential", rate: 1 })),
      `${Array.from({ length: 20 }, (_, i) => `x${i + 1}`).join(" + ")} - 8.951`,
    ),
    benchmark(
      "RP55",
      0.56001443,
      [uniform(-1, 1), uniform(-1, 1)],
      "min(0.2 + 0.6*(x1 - x2)^4 - (x1 - x2)/sqrt(2), 0.2 + 0.6*(x1 - x2)^4 + (x1 - x2)/sqrt(2), x1 - x2 + 5/sqrt(2) - 2.2, x2 - x1 + 5/sqrt(2) - 2.2)",
    ),
    benchmark(
      "RP57",
      0.028237503,
      standard(2),
      "min(max(3 - x1^2 + x2^3, 2 - x1 - 8*x2), (x1 + 3)^2 + (x2 + 3)^2 - 4)",
    ),
    benchmark(
      "RP60",
      0.0448397,
      [
        lognormal(2200, 220),
        lognormal(2100, 210),
        lognormal(2300, 230),
        lognormal(2000, 200),
        lognormal(1200, 480),
      ],
      "min(x1 - x5, max(min(x2 - x5/2, x3 - x5/2, x4 - x5/2), max(x4 - x5, min(x2 - x5, x3 - x5))))",
    ),
    benchmark(
      "RP63",
      0.00037694361,
      standard(100),
      `0.1*(${Array.from({ length: 99 }, (_, i) => `x${i + 2}^2`).join(" + ")}) - 4.5 - x1`,
    ),
    benchmark("RP75", 0.0098192987, standard(2), "3 - x1*x2"),
    benchmark(
      "RP77",
      2.690844e-7,
      [normal(10, 0.5), normal(0, 1), normal(4, 1)],
      "(x3 <= 5) ? (x1 - x2 - x3) : (x3 - x2)",
    ),
    benchmark("RP89", 0.0054712805, standard(2), "min(8 - x1^2 - x2, 6 - x1/5 - x2)"),
    benchmark(
      "RP91",
      0.00070025351,
      [
        normal(0.07433, 0.005),
        normal(0.1, 0.01),
        normal(13, 60),
        normal(4751, 48),
        normal(-684, 11),
      ],
      "min(0.847 + 0.96*x2 + 0.986*x3 - 0.216*x4 + 0.077*x2^2 + 0.11*x3^2 + 7/378*x4^2 - x3*x2 - 0.106*x2*x4 - 0.11*x3*x4, 84000*x1/sqrt(x3^2 + x4^2 - x3*x4 + 3*x5^2) - 1, 84000*x1/abs(x4) - 1)",
    ),
    benchmark(
      "RP107",
      2.8665157e-7,
      standard(10),
      "5*sqrt(10) - (x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8 + x9 + x10)",
    ),
    benchmark(
      "RP110",
      3.1957884e-5,
      standard(2),
      "min((x1 <= 3.5) ? (0.85 - 0.1*x1) : (4 - x1), (x2 <= 2) ? (2.3 - x2) : (0.5 - 0.1*x2))",
    ),
    benchmark("RP111", 8.035086e-7, standard(2), "12.5 - abs(x1*x2)"),
    benchmark(
      "four-branch",
      0.0022227951,
      standard(2),
      "min(3 + 0.1*(x1 - x2)^2 - (x1 + x2)/sqrt(2), 3 + 0.1*(x1 - x2)^2 + (x1 + x2)/sqrt(2), x1 - x2 + 7/sqrt(2), x2 - x1 + 7/sqrt(2))",
    ),
    benchmark("R-S", 0.078649604, [normal(4, 1), normal(2, 1)], "x1 - x2"),
    benchmark(
      "axial-beam",
      0.029198195,
      [lognormal(300, 30), normal(75000, 5000)],
      "x1 - x2/(pi*100)",
    ),
  ];
}
