package io.github.sparkmixpanel.spark.read.stream;

import java.util.Optional;
import org.apache.spark.sql.connector.read.streaming.Offset;

/**
 * An {@link EventOffset} as Spark keeps it. It is empty before the first batch, and that is never
 * stored.
 */
public final class CheckpointOffset extends Offset {
  private final Optional<EventOffset> position;

  public CheckpointOffset(Optional<EventOffset> position) {
    this.position = position;
  }

  public static Optional<EventOffset> in(Offset offset) {
    return ((CheckpointOffset) offset).position;
  }

  @Override
  public String json() {
    return position.map(EventOffset::json).orElse("{}");
  }
}
