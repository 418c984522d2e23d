package io.github.sparkmixpanel.spark.scan;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.resource.RawOptions;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.collection.Iterator;

/** What the active Spark session says, on the driver. */
public final class SparkSettings {
  private SparkSettings() {}

  /**
   * Lays a read's options over the session's. Spark's own {@code SessionConfigSupport} would merge
   * them by exact key, and a session's {@code from_date} would then clash with a read's {@code
   * fromDate}.
   */
  public static RawOptions options(Map<String, String> onRead) {
    return options(SparkSession.active(), onRead);
  }

  /** The same, for a caller that may have no Spark session at all. */
  public static RawOptions optionsIfRunning(
      @Nullable SparkSession given, Map<String, String> onRead) {
    if (given != null) {
      return options(given, onRead);
    }
    boolean running =
        SparkSession.getActiveSession().isDefined() || SparkSession.getDefaultSession().isDefined();
    return running ? options(onRead) : new RawOptions(onRead, Map.of());
  }

  /** Copies by hand, because Scala's own converters differ between its versions. */
  public static Map<String, String> toJava(scala.collection.immutable.Map<String, String> map) {
    Map<String, String> copy = new HashMap<>();
    for (Iterator<Tuple2<String, String>> entries = map.iterator(); entries.hasNext(); ) {
      Tuple2<String, String> entry = entries.next();
      copy.put(entry._1(), entry._2());
    }
    return copy;
  }

  private static RawOptions options(SparkSession spark, Map<String, String> onRead) {
    Map<String, String> sessionWide = new HashMap<>();
    toJava(spark.conf().getAll())
        .forEach(
            (key, value) -> {
              if (key.startsWith(Options.SESSION_PREFIX)) {
                sessionWide.put(key.substring(Options.SESSION_PREFIX.length()), value);
              }
            });
    return new RawOptions(onRead, sessionWide);
  }

  public static Configuration hadoop() {
    return SparkSession.active().sessionState().newHadoopConf();
  }

  /** Returns how many tasks the cluster can run at once. */
  public static int taskSlots() {
    return SparkSession.active().sparkContext().defaultParallelism();
  }

  /** Returns how many processes may run tasks, counting those that have yet to start. */
  static int executors() {
    SparkContext context = SparkSession.active().sparkContext();
    if (context.isLocal()) {
      return 1;
    }
    int running = context.statusTracker().getExecutorInfos().length - 1;
    int planned = context.getConf().getInt("spark.executor.instances", 2);
    return Math.max(running, planned);
  }
}
