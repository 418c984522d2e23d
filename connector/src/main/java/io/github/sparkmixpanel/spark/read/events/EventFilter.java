package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.client.export.ExportedEvent;
import io.github.sparkmixpanel.spark.read.filter.TextValues;
import io.github.sparkmixpanel.spark.read.filter.TimeWindow;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.sources.Filter;
import org.jspecify.annotations.Nullable;

/**
 * What a query's filters demand of {@code event_time} and {@code event_name}.
 *
 * @param names null for any
 */
record EventFilter(TimeWindow window, @Nullable Set<String> names) implements Serializable {
  static final EventFilter NOTHING = new EventFilter(TimeWindow.ALWAYS, null);

  static EventFilter of(List<Filter> filters) {
    return new EventFilter(
        TimeWindow.of(EventColumn.EVENT_TIME.columnName(), filters),
        TextValues.of(EventColumn.EVENT_NAME.columnName(), filters).orElse(null));
  }

  EventFilter and(EventFilter other) {
    return new EventFilter(
        window.and(other.window),
        Stream.of(names, other.names)
            .filter(Objects::nonNull)
            .reduce(TextValues::common)
            .orElse(null));
  }

  boolean isImpossible() {
    return window.isEmpty() || (names != null && names.isEmpty());
  }

  boolean test(ExportedEvent event, ZoneId zone) {
    return (names == null || names.contains(event.name().text()))
        && (window.equals(TimeWindow.ALWAYS) || window.contains(event.time().instantMillis(zone)));
  }
}
