package io.github.sparkmixpanel.spark.scan;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.client.export.DateRange;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;

/**
 * One query's read of a table. Batches that would give the same rows must be equal, so that Spark
 * downloads both sides of a self-join once.
 */
public interface MixpanelBatch extends Batch {
  StructType schema();

  /** Says what will be requested, with no secret. */
  String describe();

  default Optional<Long> projectId() {
    return Optional.empty();
  }

  /** Returns the days that are read, if they are known. */
  default Optional<DateRange> dates() {
    return Optional.empty();
  }

  /** Returns what else narrows the request, by name. */
  default Map<String, String> filters() {
    return Map.of();
  }

  /**
   * Returns a guess at the size of the rows, by which Spark chooses what to broadcast. A download
   * gives none: Spark would broadcast one side of a self-join, and so download both.
   */
  default OptionalLong estimatedBytes() {
    return OptionalLong.empty();
  }

  @Override
  default PartitionReaderFactory createReaderFactory() {
    return new MixpanelPartitionReaderFactory(PacingSlots.NONE);
  }

  /** Lists {@link #filters} for {@link #describe}. */
  default String describeFilters() {
    return filters().entrySet().stream()
        .map(f -> ", " + f.getKey() + ": " + f.getValue())
        .collect(joining());
  }

  /** Returns the column, if any, by whose values a join can narrow this read. */
  default Optional<String> joinColumn() {
    return Optional.empty();
  }

  /** Returns a read that may leave out rows that fail the filters. */
  default MixpanelBatch narrowedAtRuntime(List<Filter> filters) {
    return this;
  }
}
