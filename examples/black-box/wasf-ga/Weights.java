import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.commons.math3.ml.clustering.DoublePoint;
import org.apache.commons.math3.ml.clustering.KMeansPlusPlusClusterer;
import org.apache.commons.math3.ml.distance.EuclideanDistance;
import org.apache.commons.math3.random.MersenneTwister;

/** Weight vectors that are spread evenly inside the simplex: the centres of k-means on a uniform sample of it. */
class Weights {
  private static final int SAMPLE = 5000;
  private static final Map<Integer, Path> FILES = new HashMap<>();

  /** jMetal reads them from a file, with a row for each. */
  static String file(int objectiveCount, int count) throws IOException {
    if (!FILES.containsKey(objectiveCount)) {
      Random random = new Random(1);
      DoublePoint[] sample = new DoublePoint[SAMPLE];
      Arrays.setAll(sample, index -> onSimplex(random, objectiveCount));
      var clusterer = new KMeansPlusPlusClusterer<DoublePoint>(count, 30, new EuclideanDistance(), new MersenneTwister(1));
      var rows = clusterer.cluster(Arrays.asList(sample)).stream().map(cluster -> row(cluster.getCenter().getPoint()));
      Path file = Files.write(Files.createTempFile("weights", ".dat"), rows.toList());
      file.toFile().deleteOnExit();
      FILES.put(objectiveCount, file);
    }
    return FILES.get(objectiveCount).toString();
  }

  private static DoublePoint onSimplex(Random random, int objectiveCount) {
    double[] draws = random.doubles(objectiveCount).map(share -> -StrictMath.log1p(-share)).toArray();
    double total = Arrays.stream(draws).sum();
    return new DoublePoint(Arrays.stream(draws).map(draw -> draw / total).toArray());
  }

  private static String row(double[] weights) {
    return Arrays.stream(weights).mapToObj(Double::toString).collect(Collectors.joining(" "));
  }
}
