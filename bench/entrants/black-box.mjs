const FOLDER = "examples/black-box";
const PYMOO = { pymoo: "0.6.2", numpy: "2.3.5", scipy: "1.18.1" };
const inPython = (entry) => ({ entry, script: `python ${FOLDER}/${entry.replaceAll("-", "_")}.py` });

/** The reference entries of black-box-1. Each `script` plays its `entry` on a server, which then ships as `name`. */
export const BLACK_BOX_REFERENCES = [
  { name: "R-NSGA-II (pymoo 0.6.2)", ...inPython("r-nsga-ii"), versions: PYMOO },
  { name: "R-NSGA-III (pymoo 0.6.2)", ...inPython("r-nsga-iii"), versions: PYMOO },
  { name: "PI-NSGA-II (pymoo 0.6.2)", ...inPython("pi-nsga-ii"), versions: PYMOO },
  { name: "RVEA (DESDEO 2.9.0)", ...inPython("rvea"), versions: { desdeo: "2.9.0", polars: "2.2.0", ...PYMOO } },
  { name: "WASF-GA (jMetal 6.6)", entry: "wasf-ga", script: `${FOLDER}/wasf-ga/run.sh`, versions: { jmetal: "6.6" } },
  { name: "NSGA-II (pymoo 0.6.2)", ...inPython("nsga-ii"), versions: PYMOO },
  { name: "random search", ...inPython("random-search"), versions: { numpy: PYMOO.numpy } },
];
