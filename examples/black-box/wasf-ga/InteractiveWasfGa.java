import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.uma.jmetal.algorithm.multiobjective.wasfga.WASFGA;
import org.uma.jmetal.operator.crossover.impl.SBXCrossover;
import org.uma.jmetal.operator.mutation.impl.PolynomialMutation;
import org.uma.jmetal.operator.selection.impl.BinaryTournamentSelection;
import org.uma.jmetal.problem.doubleproblem.impl.AbstractDoubleProblem;
import org.uma.jmetal.solution.doublesolution.DoubleSolution;
import org.uma.jmetal.util.comparator.RankingAndCrowdingDistanceComparator;
import org.uma.jmetal.util.pseudorandom.JMetalRandom;
import org.uma.jmetal.util.solutionattribute.impl.NumberOfViolatedConstraints;
import org.uma.jmetal.util.solutionattribute.impl.OverallConstraintViolation;

/** WASF-GA (Ruiz, Saborido and Luque, 2015), which keeps its population from one iteration to the next. */
class InteractiveWasfGa extends WASFGA<DoubleSolution> {
  static final int POPULATION = 100;

  private final Entry.Run run;
  private int batches = 0;

  InteractiveWasfGa(Entry.Run run) throws Exception {
    super(
        new UnitBox(run.problem()),
        POPULATION,
        Integer.MAX_VALUE,
        new SBXCrossover(0.9, 20),
        new PolynomialMutation(1.0 / run.problem().variableCount(), 20),
        new BinaryTournamentSelection<>(new RankingAndCrowdingDistanceComparator<>()),
        null,
        0,
        new ArrayList<>(Collections.nCopies(run.problem().ideal().length, 0.0)),
        Weights.file(run.problem().ideal().length, POPULATION));
    this.run = run;
    JMetalRandom.getInstance().setSeed(run.seed());
  }

  /** The loop of jMetal's `run`, for one iteration's evaluations. */
  void evolve(double[] aspiration, int evaluations) throws Exception {
    updatePointOfInterest(Arrays.stream(aspiration).boxed().toList());
    for (int left = evaluations; left >= POPULATION; left -= POPULATION) {
      if (batches == 0) setPopulation(evaluated(createInitialPopulation()));
      else setPopulation(replacement(getPopulation(), evaluated(reproduction(selection(getPopulation())))));
    }
  }

  private List<DoubleSolution> evaluated(List<DoubleSolution> solutions) throws Exception {
    Object batch = Map.of("variables", solutions.stream().map(DoubleSolution::variables).toList());
    Entry.Values values = Entry.call("PUT", "/v1/runs/" + run.id() + "/evaluations/" + ++batches, batch, Entry.Values.class);
    for (int row = 0; row < solutions.size(); row++) {
      DoubleSolution solution = solutions.get(row);
      double[] objectives = run.problem().scaled(values.objectives()[row]);
      System.arraycopy(objectives, 0, solution.objectives(), 0, objectives.length);
      // In jMetal a violation is negative, and WASF-GA reads it from these two attributes.
      double[] violations = Arrays.stream(values.constraints()[row]).filter(level -> level > 0).toArray();
      new NumberOfViolatedConstraints<DoubleSolution>().setAttribute(solution, violations.length);
      new OverallConstraintViolation<DoubleSolution>().setAttribute(solution, -Arrays.stream(violations).sum());
    }
    return solutions;
  }

  /** Gives jMetal the problem's size. The server evaluates whole populations. */
  private static class UnitBox extends AbstractDoubleProblem {
    UnitBox(Entry.Space space) {
      numberOfObjectives(space.ideal().length);
      variableBounds(Collections.nCopies(space.variableCount(), 0.0), Collections.nCopies(space.variableCount(), 1.0));
    }

    @Override
    public DoubleSolution evaluate(DoubleSolution solution) {
      throw new UnsupportedOperationException();
    }
  }
}
