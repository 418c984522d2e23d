package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.client.export.DateRange;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.spark.sql.SparkSession;

/** Where events come from: the API or saved files. Planning touches no network. */
sealed interface EventOrigin permits ApiOrigin, FileOrigin {
  /** Names the origin for people, with no secret. */
  String name();

  ChunkPlan plan(EventSelection selection, SparkSession spark);

  /** Called on the driver just before chunks are sent to executors. This may send a request. */
  default void prepare() {}

  /** Returns the days that will be requested. */
  default Optional<DateRange> dates(EventSelection selection) {
    return Optional.empty();
  }

  default Optional<Long> projectId() {
    return Optional.empty();
  }

  /** Returns a generous guess at the size of the rows, if there is anything to go by. */
  default OptionalLong estimatedBytes() {
    return OptionalLong.empty();
  }

  /** Narrows a selection to what a sample for schema inference may read. */
  EventSelection forSample(EventSelection selection);
}
