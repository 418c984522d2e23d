package io.github.sparkmixpanel.spark.scan;

import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.context.UsageCounters.Counter;
import java.util.List;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.metric.CustomSumMetric;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;

/** The figures in Spark's UI. Spark rebuilds each metric from its class name. */
public final class Metrics {
  private static final List<Sum> ALL =
      List.of(
          new Requests(),
          new Bytes(),
          new RetryCount(),
          new Waited(),
          new CachedDays(),
          new SkippedLines(),
          new MismatchedValues(),
          new SampledReports(),
          new CutResults());

  private Metrics() {}

  public static CustomMetric[] supported() {
    return ALL.toArray(CustomMetric[]::new);
  }

  public static CustomTaskMetric[] values(UsageCounters usage) {
    return ALL.stream().map(metric -> metric.valueIn(usage)).toArray(CustomTaskMetric[]::new);
  }

  private record Value(String name, long value) implements CustomTaskMetric {}

  /** A counter, added up over all tasks. */
  public abstract static class Sum extends CustomSumMetric {
    private final Counter counter;
    private final String name;
    private final String description;

    protected Sum(Counter counter, String name, String description) {
      this.counter = counter;
      this.name = name;
      this.description = description;
    }

    public final CustomTaskMetric valueIn(UsageCounters usage) {
      return new Value(name, usage.get(counter));
    }

    @Override
    public final String name() {
      return name;
    }

    @Override
    public final String description() {
      return description;
    }
  }

  /** Requests sent, retries included. */
  public static final class Requests extends Sum {
    public Requests() {
      super(Counter.REQUESTS, "requests", "Mixpanel requests");
    }
  }

  /** Bytes as they travelled, so mostly compressed. */
  public static final class Bytes extends Sum {
    public Bytes() {
      super(Counter.BYTES, "bytesReceived", "bytes received");
    }
  }

  /** Requests sent again. */
  public static final class RetryCount extends Sum {
    public RetryCount() {
      super(Counter.RETRIES, "retries", "retries");
    }
  }

  /** Time spent on pacing, rate limits and pauses between retries. */
  public static final class Waited extends Sum {
    public Waited() {
      super(Counter.WAIT_MILLIS, "waitMillis", "time waited (ms)");
    }
  }

  /** Days that were read from {@code cache_dir}. */
  public static final class CachedDays extends Sum {
    public CachedDays() {
      super(Counter.CACHED_DAYS, "cachedDays", "days from the cache");
    }
  }

  /** Lines dropped under {@code malformed_lines = skip}. */
  public static final class SkippedLines extends Sum {
    public SkippedLines() {
      super(Counter.SKIPPED_LINES, "skippedLines", "malformed lines skipped");
    }
  }

  /** Values that became null because they did not fit their column. */
  public static final class MismatchedValues extends Sum {
    public MismatchedValues() {
      super(Counter.MISMATCHED_VALUES, "mismatchedValues", "mismatched values");
    }
  }

  /** Reports that Mixpanel computed from a sample. */
  public static final class SampledReports extends Sum {
    public SampledReports() {
      super(Counter.SAMPLED_REPORTS, "sampledReports", "sampled reports");
    }
  }

  /** Reports and listings that Mixpanel may have cut short. */
  public static final class CutResults extends Sum {
    public CutResults() {
      super(Counter.CUT_RESULTS, "cutResults", "results cut at a limit");
    }
  }
}
