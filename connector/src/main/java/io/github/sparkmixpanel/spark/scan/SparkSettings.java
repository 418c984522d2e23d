package io.github.sparkmixpanel.spark.scan;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import scala.Tuple2;
import scala.collection.Iterator;

/** What a Spark session says, on the driver. */
public final class SparkSettings {
  private SparkSettings() {}

  /** Copies by hand, because Scala's own converters differ between its versions. */
  public static Map<String, String> toJava(scala.collection.immutable.Map<String, String> map) {
    Map<String, String> copy = new HashMap<>();
    for (Iterator<Tuple2<String, String>> entries = map.iterator(); entries.hasNext(); ) {
      Tuple2<String, String> entry = entries.next();
      copy.put(entry._1(), entry._2());
    }
    return copy;
  }

  public static Configuration hadoop(SparkSession spark) {
    return spark.sessionState().newHadoopConf();
  }

  /** Returns how many tasks the cluster can run at once. */
  public static int taskSlots(SparkSession spark) {
    return spark.sparkContext().defaultParallelism();
  }

  /** Returns how many processes may run tasks, counting those that have yet to start. */
  static int executors(SparkSession spark) {
    SparkContext context = spark.sparkContext();
    if (context.isLocal()) {
      return 1;
    }
    int running = context.statusTracker().getExecutorInfos().length - 1;
    int planned = context.getConf().getInt("spark.executor.instances", 2);
    return Math.max(running, planned);
  }

  /** Runs an action that reads the active session's settings, and leaves the thread as it was. */
  public static <T> T withActive(SparkSession spark, Supplier<T> action) {
    scala.Option<SparkSession> before = SparkSession.getActiveSession();
    SparkSession.setActiveSession(spark);
    try {
      return action.get();
    } finally {
      if (before.isDefined()) {
        SparkSession.setActiveSession(before.get());
      } else {
        SparkSession.clearActiveSession();
      }
    }
  }
}
