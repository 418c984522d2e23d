package io.github.sparkmixpanel.listing;

import io.github.sparkmixpanel.json.IsoTime;
import io.github.sparkmixpanel.report.ReplyNode;
import io.github.sparkmixpanel.report.ResultType;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the members of an item, in the types of a table's columns. */
final class Members {
  private Members() {}

  /** Starts a layout with the member that every item must have. */
  static Layout<ReplyNode> identifiedBy(String column, String member) {
    return Layout.of(
        ResultType.BIGINT.named(column),
        item -> {
          Long id = item.get(member).longOrNull();
          if (id == null) {
            throw item.get(member).unexpected("expected an id but found nothing");
          }
          return id;
        });
  }

  static Function<ReplyNode, @Nullable Object> text(String member) {
    return item -> item.get(member).textOrNull();
  }

  static Function<ReplyNode, @Nullable Object> whole(String member) {
    return item -> item.get(member).longOrNull();
  }

  /** Mixpanel writes some flags as 0 and 1. */
  static Function<ReplyNode, @Nullable Object> flag(String member) {
    return item ->
        switch (item.get(member).json().toString()) {
          case "0" -> false;
          case "1" -> true;
          default -> item.get(member).booleanOrNull();
        };
  }

  /** Most times name no zone and stay as they are. One that does is given in UTC. */
  static Function<ReplyNode, @Nullable Object> time(String member) {
    return ifPresent(
        member,
        value -> {
          IsoTime time =
              IsoTime.parse(value.text())
                  .orElseThrow(() -> value.unexpected("expected a date and time"));
          return LocalDateTime.ofInstant(time.instantIn(ZoneOffset.UTC), ZoneOffset.UTC);
        });
  }

  static Function<ReplyNode, @Nullable Object> ifPresent(
      String member, Function<ReplyNode, @Nullable Object> read) {
    return item -> item.get(member).isAbsent() ? null : read.apply(item.get(member));
  }
}
