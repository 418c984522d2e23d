package io.github.sparkmixpanel.query.compute;

import java.util.List;

/**
 * One number of a segment.
 *
 * @param index a metric, a step or a bucket
 * @param labels what else tells it from the others, such as the events of a path
 */
public record Cell(int interval, int index, List<String> labels) {
  public Cell(int interval, int index) {
    this(interval, index, List.of());
  }
}
