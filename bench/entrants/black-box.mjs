const FOLDER = "examples/black-box";
const PYMOO = { pymoo: "0.6.2", numpy: "2.3.5", scipy: "1.18.1" };
const inPackage = (entry) => ({ entry, script: `python ${FOLDER}/rival.py ${entry}`, versions: PYMOO });

/**
 * The reference entries of the black-box standards. Each `script`, followed by a benchmark's name, plays its `entry` on
 * a server, which then ships as `name`.
 */
export const BLACK_BOX_REFERENCES = [
  {
    name: "R-NSGA-II (pymoo 0.6.2)",
    title: "Reference point based NSGA-II",
    citation:
      "K. Deb and J. Sundar (2006). Reference point based multi-objective optimization using evolutionary algorithms. Genetic and Evolutionary Computation Conference (GECCO), 635-642.",
    ...inPackage("r-nsga-ii"),
  },
  {
    name: "R-NSGA-III (pymoo 0.6.2)",
    title: "Reference point based NSGA-III",
    citation:
      "Y. Vesikar, K. Deb and J. Blank (2018). Reference point based NSGA-III for preferred solutions. IEEE Symposium Series on Computational Intelligence (SSCI), 1587-1594.",
    ...inPackage("r-nsga-iii"),
  },
  {
    name: "PI-NSGA-II (pymoo 0.6.2)",
    title: "Progressively interactive NSGA-II, with a linear value function",
    citation:
      "K. Deb, A. Sinha, P. Korhonen and J. Wallenius (2010). An interactive evolutionary multiobjective optimization method based on progressively approximated value functions. IEEE Transactions on Evolutionary Computation 14(5), 723-739.",
    entry: "pi-nsga-ii",
    script: `python ${FOLDER}/pi_nsga_ii.py`,
    versions: PYMOO,
  },
  {
    name: "RVEA (DESDEO 2.9.0)",
    title: "Interactive reference vector guided evolutionary algorithm",
    citation:
      "J. Hakanen, T. Chugh, K. Sindhya, Y. Jin and K. Miettinen (2016). Connections of reference vectors and different types of preference information in interactive multiobjective evolutionary algorithms. IEEE Symposium Series on Computational Intelligence (SSCI), 1-8.",
    entry: "rvea",
    script: `python ${FOLDER}/rvea.py`,
    versions: { desdeo: "2.9.0", polars: "2.2.0", ...PYMOO },
  },
  {
    name: "WASF-GA (jMetal 6.6)",
    title: "Weighting achievement scalarizing function genetic algorithm",
    citation:
      "A. B. Ruiz, R. Saborido and M. Luque (2015). A preference-based evolutionary algorithm for multiobjective optimization: the weighting achievement scalarizing function genetic algorithm. Journal of Global Optimization 62(1), 101-129.",
    entry: "wasf-ga",
    script: `${FOLDER}/wasf-ga/run.sh`,
    versions: { jmetal: "6.6" },
  },
  {
    name: "NSGA-II (pymoo 0.6.2)",
    title: "Nondominated sorting genetic algorithm II",
    citation:
      "K. Deb, A. Pratap, S. Agarwal and T. Meyarivan (2002). A fast and elitist multiobjective genetic algorithm: NSGA-II. IEEE Transactions on Evolutionary Computation 6(2), 182-197.",
    ...inPackage("nsga-ii"),
  },
  {
    name: "random search",
    title: "Uniform random search",
    entry: "random-search",
    script: `python ${FOLDER}/random_search.py`,
    versions: { numpy: PYMOO.numpy },
  },
];
