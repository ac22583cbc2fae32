import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.uma.jmetal.solution.doublesolution.DoubleSolution;
import org.uma.jmetal.util.solutionattribute.impl.NumberOfViolatedConstraints;

/** The solutions to show, by the rule of `representatives` in the Python package. */
class Representatives {
  private static final int CANDIDATES = 20;
  private static final int SHOWN = 5;
  private static final double AUGMENTATION = 1e-3;

  /** Their variables. */
  static List<List<Double>> of(List<DoubleSolution> population, double[] aspiration) {
    var violated = new NumberOfViolatedConstraints<DoubleSolution>();
    List<DoubleSolution> candidates = new ArrayList<>();
    population.stream()
        .filter(solution -> violated.getAttribute(solution) == 0)
        .sorted(Comparator.comparingDouble(solution -> achievement(solution.objectives(), aspiration)))
        .limit(CANDIDATES)
        .forEachOrdered(solution -> {
          if (candidates.stream().noneMatch(earlier -> covers(earlier.objectives(), solution.objectives())))
            candidates.add(solution);
        });
    List<DoubleSolution> chosen = new ArrayList<>();
    while (chosen.size() < Math.min(SHOWN, candidates.size()))
      chosen.add(Collections.max(candidates, Comparator.comparingDouble(solution -> gap(solution, chosen))));
    return chosen.stream().map(DoubleSolution::variables).toList();
  }

  private static double achievement(double[] point, double[] aspiration) {
    var shortfalls = IntStream.range(0, point.length).mapToDouble(axis -> point[axis] - aspiration[axis]).summaryStatistics();
    return shortfalls.getMax() + AUGMENTATION * shortfalls.getSum();
  }

  private static boolean covers(double[] a, double[] b) {
    return IntStream.range(0, a.length).allMatch(axis -> a[axis] <= b[axis]);
  }

  private static double gap(DoubleSolution solution, List<DoubleSolution> chosen) {
    var distances = chosen.stream().mapToDouble(other -> MathArrays.distance(solution.objectives(), other.objectives()));
    return distances.min().orElse(Double.POSITIVE_INFINITY);
  }
}
