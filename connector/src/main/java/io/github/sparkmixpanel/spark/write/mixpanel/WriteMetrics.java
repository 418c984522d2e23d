package io.github.sparkmixpanel.spark.write.mixpanel;

import static java.util.stream.Collectors.toMap;

import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.context.UsageCounters.Counter;
import io.github.sparkmixpanel.spark.scan.Metrics;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;

/** A write's figures in Spark's UI. No description is also a read's, since a task may do both. */
public final class WriteMetrics {
  private static final List<Metrics.Sum> ALL =
      List.of(
          new RowsSent(),
          new RowsRefused(),
          new EmptyRows(),
          new CutStrings(),
          new BytesSent(),
          new WriteRequests(),
          new WriteRetries(),
          new WriteWaited());

  private WriteMetrics() {}

  public static CustomMetric[] supported() {
    return ALL.toArray(CustomMetric[]::new);
  }

  static CustomTaskMetric[] values(UsageCounters usage) {
    return ALL.stream().map(metric -> metric.valueIn(usage)).toArray(CustomTaskMetric[]::new);
  }

  static Map<String, Long> byDescription(UsageCounters usage) {
    return ALL.stream()
        .collect(toMap(Metrics.Sum::description, metric -> metric.valueIn(usage).value()));
  }

  /** Rows that Mixpanel took. */
  public static final class RowsSent extends Metrics.Sum {
    public RowsSent() {
      super(Counter.ROWS_SENT, "rowsSent", "rows sent");
    }
  }

  /** Rows that the connector or Mixpanel refused. */
  public static final class RowsRefused extends Metrics.Sum {
    public RowsRefused() {
      super(Counter.ROWS_REFUSED, "rowsRefused", "rows refused");
    }
  }

  /** Rows of profiles whose values are all null. */
  public static final class EmptyRows extends Metrics.Sum {
    public EmptyRows() {
      super(Counter.EMPTY_ROWS, "emptyRows", "rows with nothing to send");
    }
  }

  /** Strings of more than 255 bytes. */
  public static final class CutStrings extends Metrics.Sum {
    public CutStrings() {
      super(Counter.CUT_STRINGS, "cutStrings", "strings that Mixpanel will cut");
    }
  }

  /** Bytes before compression, as Mixpanel counts them, retries included. */
  public static final class BytesSent extends Metrics.Sum {
    public BytesSent() {
      super(Counter.BYTES_SENT, "bytesSent", "bytes sent");
    }
  }

  /** Requests sent, retries included. */
  public static final class WriteRequests extends Metrics.Sum {
    public WriteRequests() {
      super(Counter.REQUESTS, "writeRequests", "write requests");
    }
  }

  /** Requests sent again. */
  public static final class WriteRetries extends Metrics.Sum {
    public WriteRetries() {
      super(Counter.RETRIES, "writeRetries", "write retries");
    }
  }

  /** Time spent on the rate limit and on pauses between retries. */
  public static final class WriteWaited extends Metrics.Sum {
    public WriteWaited() {
      super(Counter.WAIT_MILLIS, "writeWaitMillis", "time waited to write (ms)");
    }
  }
}
