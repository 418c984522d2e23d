package io.github.sparkmixpanel.spark.stream;

import java.util.Optional;
import org.apache.spark.sql.connector.read.streaming.Offset;

/** A position as Spark keeps it. It is empty before the first batch, and then never stored. */
public final class PositionOffset extends Offset {
  private final Optional<Position> position;

  public PositionOffset(Optional<Position> position) {
    this.position = position;
  }

  public static Optional<Position> in(Offset offset) {
    return ((PositionOffset) offset).position;
  }

  @Override
  public String json() {
    return position.map(Position::json).orElse("{}");
  }
}
