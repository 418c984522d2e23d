package io.github.sparkmixpanel.it.job;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;

/**
 * Runs several checks in one JVM, since starting Spark costs more than they do. Each leaves its
 * rows in {@code NAME.jsonl}, or its failure in {@code NAME.error}, for a test to judge.
 */
public final class CheckJob {
  private CheckJob() {}

  /** Takes the output folder, then the names of the checks. */
  public static void main(String[] args) throws IOException {
    Path output = Path.of(args[0]);
    SparkSession spark = SparkSession.builder().getOrCreate();
    try {
      for (String name : List.of(args).subList(1, args.length)) {
        run(Check.valueOf(name), spark, output);
      }
    } finally {
      spark.stop();
    }
  }

  private static void run(Check check, SparkSession spark, Path output) throws IOException {
    try {
      Files.write(output.resolve(check + ".jsonl"), check.query(spark).toJSON().collectAsList());
    } catch (Exception | LinkageError failure) {
      StringWriter trace = new StringWriter();
      failure.printStackTrace(new PrintWriter(trace));
      Files.writeString(output.resolve(check + ".error"), trace.toString());
    }
  }
}
