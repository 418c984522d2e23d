package io.github.sparkmixpanel.report;

import java.util.List;
import java.util.stream.Stream;

/** Turns one kind of reply into rows, or fails on a reply of any other shape. */
interface ReplyReader {
  List<ResultColumn> columns();

  Stream<Cells> rows(ReplyNode reply);

  /** Returns whether Mixpanel may have left segments out. */
  default boolean hitSegmentLimit(ReplyNode reply) {
    return reply.json().path("meta").path("is_segmentation_limit_hit").asBoolean(false);
  }
}
