package io.github.sparkmixpanel.spark.events;

import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.export.Decoding;
import io.github.sparkmixpanel.export.EventStream;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** One request or one file. */
interface EventPiece extends Serializable {
  /** Opens the piece in a task, to read at most {@code limit} events. */
  EventStream open(Caller caller, Decoding decoding, @Nullable Integer limit);
}
