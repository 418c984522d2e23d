package io.github.sparkmixpanel.spark.session;

import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;

/** What a Spark session says, on the driver. */
public final class SparkSettings {
  private SparkSettings() {}

  /** Returns how many tasks the cluster can run at once. */
  public static int taskSlots(SparkSession spark) {
    return spark.sparkContext().defaultParallelism();
  }

  /** Returns how many tasks surely run at once, whatever {@code spark.default.parallelism} says. */
  public static int leastTaskSlots(SparkSession spark) {
    SparkConf conf = spark.sparkContext().getConf();
    int cores = taskSlots(spark);
    if (conf.contains("spark.default.parallelism")) {
      Matcher local = Pattern.compile("local\\[(\\d+)").matcher(spark.sparkContext().master());
      cores =
          local.lookingAt()
              ? Integer.parseInt(local.group(1))
              : executors(spark) * conf.getInt("spark.executor.cores", 1);
    }
    return Math.max(1, cores / conf.getInt("spark.task.cpus", 1));
  }

  /** Returns one of the session's settings that is a size, such as {@code 128m}. */
  public static long bytes(SparkSession spark, String setting) {
    return new SparkConf(false).getSizeAsBytes(setting, spark.conf().get(setting));
  }

  /** Returns how many processes may run tasks, counting those that have yet to start. */
  public static int executors(SparkSession spark) {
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
