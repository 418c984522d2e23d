package io.github.sparkmixpanel.spark.events;

import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.export.Decoding;
import io.github.sparkmixpanel.option.EventOptions;
import io.github.sparkmixpanel.option.Options;
import java.time.Clock;
import java.time.LocalDate;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** The events of one {@code load()}. */
public final class EventTable implements SupportsRead {
  private final EventScan fullScan;

  public EventTable(Options options, Environment environment, Clock clock) {
    EventSelection selection = EventSelection.of(options, clock);
    EventOrigin origin =
        options.has(EventOptions.FILES)
            ? FileOrigin.of(options)
            : ApiOrigin.of(
                options, environment, LocalDate.ofInstant(clock.instant(), selection.zone()));
    EventRowFormat format =
        new EventRowFormat(
            EventColumn.schema(),
            selection.zone(),
            options.has(EventOptions.PROJECT_TIMEZONE),
            new Decoding(options.get(EventOptions.MALFORMED_LINES)));
    fullScan = new EventScan(origin, selection, format);
  }

  @Override
  public String name() {
    return "mixpanel.events";
  }

  @Override
  @SuppressWarnings("deprecation") // Still abstract in Spark 3.5.
  public StructType schema() {
    return fullScan.readSchema();
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return new EventScanBuilder(fullScan);
  }
}
