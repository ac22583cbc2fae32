import type { TrialObjective } from "../api/trials.js";

export interface Story {
  title: string;
  story: string;
  /** In the order of the problem's objectives. */
  objectives: Pick<TrialObjective, "description" | "unit">[];
}

/** The built-in engineering problems, for people who have never seen them. */
export const STORIES = new Map<string, Story>(
  Object.entries({
    "river-pollution": {
      title: "Clean up the river",
      story:
        "A fishery and a city both let waste water into a river, which then flows across a border. Waste uses up the oxygen that fish need. Each can clean its water more thoroughly, but that costs money. You decide which balance of clean water and cost is best, and the program works out how much each must clean.",
      objectives: [
        {
          unit: "mg/L",
          description: "Oxygen in the water where the river reaches the city. More oxygen means cleaner water.",
        },
        { unit: "mg/L", description: "Oxygen in the water where the river crosses the border." },
        { unit: "%", description: "What the fishery earns on its money. The more it cleans, the less it earns." },
        {
          description:
            "What cleaning does to the city's finances. At 0 it costs the city nothing; the further below 0, the more taxes must rise.",
        },
        {
          description:
            "How far the two cleaning plants run from the load that they were built for. At 0 both run as designed.",
        },
      ],
    },
    crashworthiness: {
      title: "Design the front of a car",
      story:
        "Five parts at the front of a car can be made thick or thin. Thick parts keep the cabin intact in a crash, but they make the car heavy and the stop abrupt. Thin parts save fuel and crumple softly, but they let the front push in towards the driver's feet. You decide which balance is best, and the program works out the thicknesses.",
      objectives: [
        { unit: "kg", description: "The mass of the car. A lighter car uses less fuel." },
        { unit: "m/s²", description: "A measure of how hard the occupants are jolted in a head-on crash." },
        {
          unit: "m",
          description: "How far the floor is pushed in towards the driver's feet when one corner of the car is hit.",
        },
      ],
    },
    "car-side-impact": {
      title: "Design the side of a car",
      story:
        "Seven parts in the side of a car must protect a passenger when another car hits it. Every design that you will see meets the legal limits. Stronger parts protect better still, but they make the car heavier. You decide which balance is best, and the program works out how thick each part must be.",
      objectives: [
        { unit: "kg", description: "The weight of these parts. A lighter car uses less fuel." },
        { unit: "kN", description: "The force on the passenger's pelvis in the crash." },
        { unit: "m/s", description: "How fast the door and the pillar behind it move in towards the passenger." },
      ],
    },
    water: {
      title: "Plan a town's storm drains",
      story:
        "A town needs a system that stores and treats rain water. A large system costs much to build and to run, but with a small one the streets flood more often. You decide which balance of costs is best, and the program works out the size.",
      objectives: [
        { unit: "$", description: "The cost of the network of drains." },
        { unit: "$", description: "The cost of the basins that hold the water back." },
        { unit: "$", description: "The cost of the plant that cleans the water." },
        { unit: "$", description: "The damage that floods are expected to do." },
        { unit: "$", description: "The business that the town is expected to lose through floods." },
      ],
    },
  }),
);
