package io.github.sparkmixpanel.sync.table;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.support.Lists;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Drops the copies from an answer that is sorted by time and insert id. Two rows are copies if they
 * share an id, present or original.
 */
final class EventCopies implements Predicate<InternalRow> {
  private static final int INSERT_ID = TableShape.OF_EVERY_EVENT.indexOf("insert_id");

  /** Only rows that agree in these can be copies, so few ids are remembered at a time. */
  private record Moment(long time, @Nullable UTF8String insertId) {}

  private final DateRange days;
  private final int originalIdAt;
  private final int dayAt;
  private @Nullable Moment moment;
  private Set<UTF8String> seen = new HashSet<>();

  private EventCopies(DateRange days, int originalIdAt, int dayAt) {
    this.days = days;
    this.originalIdAt = originalIdAt;
    this.dayAt = dayAt;
  }

  static JavaRDD<InternalRow> drop(JavaRDD<InternalRow> answer, DateRange days, TableShape shape) {
    int originalIdAt = shape.originalIdAt();
    int dayAt = shape.dayAt();
    return answer.mapPartitions(
        rows -> Lists.stream(rows).filter(new EventCopies(days, originalIdAt, dayAt)).iterator());
  }

  /** Returns whether the row is the first of its event. */
  @Override
  public boolean test(InternalRow row) {
    requireOnItsDays(LocalDate.ofEpochDay(row.getInt(dayAt)));
    Moment next =
        new Moment(
            row.getLong(TableShape.EVENT_TIME),
            row.isNullAt(INSERT_ID) ? null : row.getUTF8String(INSERT_ID).copy());
    if (!next.equals(moment)) {
      moment = next;
      seen = new HashSet<>();
    }
    List<UTF8String> ids =
        List.of(row.getUTF8String(0).copy(), row.getUTF8String(originalIdAt).copy());
    boolean isFirst = ids.stream().noneMatch(seen::contains);
    seen.addAll(ids);
    return isFirst;
  }

  private void requireOnItsDays(LocalDate day) {
    if (!days.contains(day)) {
      throw new DataException(
          ("The export of %s has an event of %s, as happens after a project has changed its time zone."
                  + " Comparing such days could lose rows, so keep this project with a fetch that appends.")
              .formatted(days, day));
    }
  }
}
