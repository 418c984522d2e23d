package io.github.sparkmixpanel.spark.events;

import io.github.sparkmixpanel.export.Event;
import io.github.sparkmixpanel.json.Json;
import io.github.sparkmixpanel.option.EventOptions;
import io.github.sparkmixpanel.option.Options;
import java.io.Serializable;
import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Which events a read wants.
 *
 * @param names empty for all
 */
record EventSelection(
    @Nullable LocalDate from,
    @Nullable LocalDate to,
    List<String> names,
    @Nullable String where,
    @Nullable Integer limit,
    ZoneId zone)
    implements Serializable {

  static EventSelection of(Options options, Clock clock) {
    ZoneId zone = options.get(EventOptions.PROJECT_TIMEZONE).normalized();
    LocalDate today = LocalDate.ofInstant(clock.instant(), zone);
    LocalDate from = options.find(EventOptions.FROM_DATE).map(d -> d.resolve(today)).orElse(null);
    LocalDate to = options.find(EventOptions.TO_DATE).map(d -> d.resolve(today)).orElse(null);
    if (from != null && to != null && from.isAfter(to)) {
      throw options.invalid(
          EventOptions.FROM_DATE,
          "it is after " + options.describe(EventOptions.TO_DATE) + "; swap them");
    }
    return new EventSelection(
        from,
        to,
        options.find(EventOptions.EVENTS).orElse(List.of()),
        options.find(EventOptions.WHERE).orElse(null),
        options.find(EventOptions.LIMIT).orElse(null),
        zone);
  }

  /** Returns a test of dates and names, for events that Mixpanel has not filtered. */
  Predicate<Event> matcher() {
    Set<String> wanted = Set.copyOf(names);
    return event ->
        (wanted.isEmpty() || wanted.contains(event.name().text()))
            && (from == null || !event.time().date(zone).isBefore(from))
            && (to == null || !event.time().date(zone).isAfter(to));
  }

  /** Describes everything but the dates. */
  List<String> describeFilters() {
    List<String> parts = new ArrayList<>();
    if (!names.isEmpty()) {
      parts.add("events: " + Json.array(names));
    }
    if (where != null) {
      parts.add("where: " + where);
    }
    if (limit != null) {
      parts.add("limit: " + limit);
    }
    return parts;
  }
}
