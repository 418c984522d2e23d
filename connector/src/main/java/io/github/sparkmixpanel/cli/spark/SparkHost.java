package io.github.sparkmixpanel.cli.spark;

import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.ExitCode;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import java.net.URI;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** The Spark of a command: the one that is running, spark-submit's, or else an embedded one. */
public record SparkHost(SparkSession session, boolean isOwn) implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final URI QUIET_LOG =
      URI.create("classpath:io/github/sparkmixpanel/cli/quiet-log4j2.properties");

  /**
   * The slots are for an embedded Spark. Its tasks mostly wait for Mixpanel, so they may outnumber
   * the cores.
   */
  public static SparkHost start(int slots, boolean isVerbose) {
    if (SparkSession.getDefaultSession().isDefined()) {
      return new SparkHost(SparkSession.getDefaultSession().get(), false);
    }
    if (!isVerbose) {
      // Spark sets its log up at first use, which would undo ours.
      new SparkConf().initializeLogIfNecessary(/* isInterpreter= */ false, /* silent= */ true);
      Configurator.reconfigure(QUIET_LOG);
      WarningRelay.install();
    }
    SparkSession.Builder builder = SparkSession.builder();
    if (!isSubmitted()) {
      requireOpenJdkInternals();
      builder
          .appName(Invocation.PROGRAM)
          .master("local[" + slots + "]")
          .config("spark.driver.bindAddress", LOOPBACK)
          .config("spark.driver.host", LOOPBACK)
          .config("spark.ui.enabled", "false");
    }
    return new SparkHost(builder.getOrCreate(), true);
  }

  /** spark-submit hands its settings over as system properties. */
  public static boolean isSubmitted() {
    return System.getProperty("spark.master") != null;
  }

  @Override
  public void close() {
    if (isOwn) {
      session.stop();
    }
  }

  private static void requireOpenJdkInternals() {
    if (!Object.class.getModule().isExported("sun.nio.ch", SparkHost.class.getModule())) {
      throw new CommandFailure(
          ExitCode.FAILURE,
          "Spark needs the JVM's --add-opens options. Give the same arguments to bin/mp-spark or to spark-submit, which set them.");
    }
  }
}
