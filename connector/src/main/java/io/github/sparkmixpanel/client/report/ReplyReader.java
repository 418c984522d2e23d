package io.github.sparkmixpanel.client.report;

import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultColumn;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns one kind of reply into rows, or fails on a reply of any other shape. */
interface ReplyReader {
  List<ResultColumn> columns();

  Stream<RowValues> rows(ReplyNode reply);

  /** Returns whether Mixpanel may have left segments out. */
  default boolean hitSegmentLimit(ReplyNode reply) {
    return reply.json().path("meta").path("is_segmentation_limit_hit").asBoolean(false);
  }

  /** Says how to get the segments that were left out. */
  default String segmentAdvice() {
    return "Filter it, or break it down by less.";
  }

  /** The same for a report that takes the option {@code limit}. */
  static String segmentAdvice(int limit, int highest) {
    String advice =
        limit < highest
            ? "Raise limit from %,d (to at most %,d), filter it, or break it down by less."
            : "Its limit of %,d is the highest, so filter it, or break it down by less.";
    return String.format(Locale.ROOT, advice, limit, highest);
  }

  /** Returns what else the rows leave out, worded to follow the report's name. */
  default Optional<String> caveat(ReplyNode reply) {
    return Optional.empty();
  }
}
