package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ColumnOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.spark.read.filter.TextValues;
import io.github.sparkmixpanel.spark.read.filter.TimeWindow;
import io.github.sparkmixpanel.spark.read.filter.WhereClause;
import io.github.sparkmixpanel.spark.scan.MixpanelScan;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownLimit;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.connector.read.streaming.MicroBatchStream;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;

/** Narrows a read of events to what a query needs. */
final class EventScanBuilder
    implements SupportsPushDownFilters, SupportsPushDownLimit, SupportsPushDownRequiredColumns {
  private final Options options;
  private EventBatch batch;
  private List<Filter> applied = List.of();
  private boolean isPruned;

  EventScanBuilder(EventBatch everything, Options options) {
    this.batch = everything;
    this.options = options;
  }

  /**
   * Keeps the filters that the request expresses exactly, because Spark pushes a LIMIT only when it
   * is left with none. The reader checks those itself.
   */
  @Override
  public Filter[] pushFilters(Filter[] filters) {
    EventSelection given = batch.selection();
    // The option limit comes before the query's filters, so they must not change what it picks.
    if (given.limit() != null && (given.from() != null || batch.origin() instanceof FileOrigin)) {
      return filters;
    }
    List<Filter> all = List.of(filters);
    EventSelection narrowed = given.narrowedBy(all);
    if (options.get(ColumnOptions.PUSH_FILTERS) && batch.origin() instanceof ApiOrigin) {
      narrowed =
          narrowed.withWhere(
              WhereClause.extend(
                  given.where(), all, batch.format().columns(), EventSelection.ROOM_IN_URL));
    }
    batch = batch.with(narrowed);
    applied = all.stream().filter(this::isExact).toList();
    return all.stream().filter(filter -> !isExact(filter)).toArray(Filter[]::new);
  }

  @Override
  public Filter[] pushedFilters() {
    return applied.toArray(Filter[]::new);
  }

  @Override
  public boolean pushLimit(int rows) {
    boolean accepted = rows > 0 && rows <= EventOptions.MAX_LIMIT;
    if (accepted) {
      batch = batch.with(batch.selection().limitedTo(rows));
    }
    return accepted;
  }

  @Override
  public void pruneColumns(StructType required) {
    batch = batch.with(batch.format().withMetadata().prune(required));
    isPruned = true;
    // The filters are known by now, so a missing first day fails here, before a job starts.
    batch.dates();
  }

  @Override
  public Scan build() {

    // Spark may not tell a stream which columns it reads. It passes over extra ones at a row's end.
    EventBatch streamed = isPruned ? batch : batch.with(batch.format().withMetadata());
    return new MixpanelScan(batch) {
      @Override
      public MicroBatchStream toMicroBatchStream(String checkpointLocation) {
        return new EventMicroBatchStream(streamed, options);
      }
    };
  }

  private boolean isExact(Filter filter) {
    EventSelection selection = batch.selection();
    Set<String> names = selection.rowFilter().names();
    return TimeWindow.isWholeDays(EventColumn.EVENT_TIME.columnName(), filter, selection.zone())
        || (names != null
            && EventSelection.fitInUrl(names)
            && TextValues.isList(EventColumn.EVENT_NAME.columnName(), filter));
  }
}
