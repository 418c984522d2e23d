package io.github.sparkmixpanel.fetch;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.spark.compat.CatalystValues;
import io.github.sparkmixpanel.spark.scan.MixpanelBatch;
import io.github.sparkmixpanel.spark.scan.MixpanelInputPartition;
import io.github.sparkmixpanel.spark.scan.RowSource;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.spark.session.SparkSettings;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.jspecify.annotations.Nullable;

/** Reads partitions one after the other on the calling thread, with no Spark job. */
public final class DriverRows {
  private final Iterator<InputPartition> partitions;
  private final Function<InternalRow, Row> toRow;
  private final RequestContext context = RequestContexts.onDriver();
  private @Nullable RowSource current;

  private DriverRows(MixpanelBatch read, SparkSession spark) {
    partitions = List.of(read.planInputPartitions()).iterator();

    toRow = SparkSettings.withActive(spark, () -> CatalystValues.rowConverter(read.schema()));
  }

  /** Closing the stream aborts the request under way. */
  public static Stream<Row> of(MixpanelBatch read, SparkSession spark) {
    DriverRows rows = new DriverRows(read, spark);
    Spliterator<Row> inOrder =
        new Spliterators.AbstractSpliterator<>(Long.MAX_VALUE, Spliterator.ORDERED) {
          @Override
          public boolean tryAdvance(Consumer<? super Row> action) {
            Optional<Row> row = rows.next();
            row.ifPresent(action);
            return row.isPresent();
          }
        };
    return StreamSupport.stream(inOrder, false).onClose(rows::closeCurrent);
  }

  private Optional<Row> next() {
    while (current != null || partitions.hasNext()) {
      if (current == null) {
        current = ((MixpanelInputPartition) partitions.next()).open(context);
      }
      InternalRow row = current.next();
      if (row != null) {
        return Optional.of(toRow.apply(row));
      }
      closeCurrent();
    }
    return Optional.empty();
  }

  private void closeCurrent() {
    if (current != null) {
      current.close();
      current = null;
    }
  }
}
