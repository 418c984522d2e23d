package io.github.sparkmixpanel.spark.scan;

import io.github.sparkmixpanel.option.RawOptions;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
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
    Map<String, String> sessionWide = new HashMap<>();
    Iterator<Tuple2<String, String>> settings = SparkSession.active().conf().getAll().iterator();
    while (settings.hasNext()) {
      Tuple2<String, String> setting = settings.next();
      if (setting._1().startsWith(RawOptions.SESSION_PREFIX)) {
        sessionWide.put(setting._1().substring(RawOptions.SESSION_PREFIX.length()), setting._2());
      }
    }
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
