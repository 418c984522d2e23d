package io.github.sparkmixpanel.spark.events;

import io.github.sparkmixpanel.export.DateRange;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.spark.sql.SparkSession;

/** Where events come from: the API or saved files. Planning touches no network. */
sealed interface EventOrigin permits ApiOrigin, FileOrigin {
  /** Names the origin for people, with no secret. */
  String name();

  /** Returns the pieces to read, grouped into one list for each input partition. */
  List<List<EventPiece>> plan(EventSelection selection, SparkSession spark);

  /** Called on the driver just before pieces are sent to executors. This may send a request. */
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

  /** Says what the selection will read and cost. */
  List<String> describe(EventSelection selection, SparkSession spark);

  /** Narrows a selection to what a sample for schema inference may read. */
  EventSelection forSample(EventSelection selection);
}
