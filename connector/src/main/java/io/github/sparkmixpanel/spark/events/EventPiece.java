package io.github.sparkmixpanel.spark.events;

import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.export.DateRange;
import io.github.sparkmixpanel.export.Decoding;
import io.github.sparkmixpanel.export.EventStream;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One request or one file. */
interface EventPiece extends Serializable {
  /** Names the piece for people. */
  String label();

  default Optional<DateRange> days() {
    return Optional.empty();
  }

  /** Opens the piece in a task, to read at most {@code limit} events. */
  EventStream open(Caller caller, Decoding decoding, @Nullable Integer limit);
}
