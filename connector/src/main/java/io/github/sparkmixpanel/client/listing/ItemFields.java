package io.github.sparkmixpanel.client.listing;

import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultType;
import io.github.sparkmixpanel.support.json.IsoTime;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the members of an item, in the types of a table's columns. */
final class ItemFields {
  private ItemFields() {}

  /** Starts a list's columns with the member that every item must have. */
  static ListingColumns<ReplyNode> identifiedBy(String column, String member) {
    return ListingColumns.of(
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
