package io.github.sparkmixpanel.spark.read.events;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.export.ExportedEvent;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.spark.read.filter.TimeWindow;
import io.github.sparkmixpanel.spark.read.filter.WhereClause;
import io.github.sparkmixpanel.support.json.Json;
import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.sources.Filter;
import org.jspecify.annotations.Nullable;

/**
 * Which events a read wants.
 *
 * @param to never null for a read of the API
 * @param names the names to ask for, or empty for all
 * @param rowFilter the query's filters, which the reader must apply because Spark does not check
 *     them all again
 */
record EventSelection(
    @Nullable LocalDate from,
    @Nullable LocalDate to,
    List<String> names,
    @Nullable String where,
    @Nullable Integer limit,
    ZoneId zone,
    EventFilter rowFilter)
    implements Serializable {

  /** Exports are GETs. Names and filters get this much each, to keep a URL under 4,096. */
  static final int ROOM_IN_URL = 1900;

  static EventSelection of(Options options, Instant now) {
    ZoneId zone = options.get(EventOptions.PROJECT_TIMEZONE).normalized();
    LocalDate today = LocalDate.ofInstant(now, zone);
    LocalDate from = options.find(EventOptions.FROM_DATE).map(d -> d.resolve(today)).orElse(null);
    LocalDate to = options.find(EventOptions.TO_DATE).map(d -> d.resolve(today)).orElse(null);
    if (from != null && to != null && from.isAfter(to)) {
      throw options.invalid(
          EventOptions.FROM_DATE,
          "it is after " + options.describe(EventOptions.TO_DATE) + "; swap them");
    }
    if (!options.has(EventOptions.FILES)) {
      if (from != null && from.isAfter(today)) {
        throw options.invalid(
            EventOptions.FROM_DATE,
            "it is after the project's today; use " + today + " or earlier");
      }
      // Mixpanel refuses a day that has not begun.
      to = to == null || to.isAfter(today) ? today : to;
    }
    return new EventSelection(
        from,
        to,
        options.find(EventOptions.EVENTS).orElse(List.of()),
        options.find(EventOptions.WHERE).orElse(null),
        options.find(EventOptions.LIMIT).orElse(null),
        zone,
        EventFilter.NOTHING);
  }

  static boolean fitInUrl(Collection<String> names) {
    return WhereClause.lengthInUrl(Json.array(names).toString()) <= ROOM_IN_URL;
  }

  /** Narrows the dates and names to what filters on the core columns allow. */
  EventSelection narrowedBy(List<Filter> filters) {
    EventFilter demanded = rowFilter.and(EventFilter.of(filters));
    if (!names.isEmpty() && demanded.names() != null) {
      demanded = demanded.and(new EventFilter(TimeWindow.ALWAYS, Set.copyOf(names)));
    }
    Set<String> allowed = demanded.names();
    TimeWindow window = demanded.window();
    return new EventSelection(
        known(from, window.firstDay(zone)).max(Comparator.naturalOrder()).orElse(null),
        known(to, window.lastDay(zone)).min(Comparator.naturalOrder()).orElse(null),
        allowed != null && fitInUrl(allowed) ? List.copyOf(allowed) : names,
        where,
        limit,
        zone,
        demanded);
  }

  EventSelection withDates(DateRange dates) {
    return new EventSelection(dates.first(), dates.last(), names, where, limit, zone, rowFilter);
  }

  EventSelection withWhere(@Nullable String expression) {
    return new EventSelection(from, to, names, expression, limit, zone, rowFilter);
  }

  EventSelection limitedTo(int rows) {
    int lower = Math.min(rows, requireNonNullElse(limit, rows));
    return new EventSelection(from, to, names, where, lower, zone, rowFilter);
  }

  /** Returns whether no event can match. */
  boolean isImpossible() {
    return rowFilter.isImpossible() || (from != null && to != null && from.isAfter(to));
  }

  /** Returns the test for events that Mixpanel has filtered. */
  Predicate<ExportedEvent> afterMixpanel() {
    return event -> rowFilter.test(event, zone);
  }

  /** Returns the test for events of the right days, but of any name. */
  Predicate<ExportedEvent> afterDates() {
    Set<String> wanted = Set.copyOf(names);
    return afterMixpanel().and(event -> wanted.isEmpty() || wanted.contains(event.name().text()));
  }

  /** Returns the test for events that nothing has filtered. */
  Predicate<ExportedEvent> fromScratch() {
    return afterDates()
        .and(event -> from == null || !event.time().date(zone).isBefore(from))
        .and(event -> to == null || !event.time().date(zone).isAfter(to));
  }

  /** Returns everything but the dates, by option name. */
  Map<String, String> filters() {
    Map<String, String> filters = new LinkedHashMap<>();
    if (!names.isEmpty()) {
      filters.put(EventOptions.EVENTS.name(), Json.array(names).toString());
    }
    if (where != null) {
      filters.put(EventOptions.WHERE.name(), where);
    }
    if (limit != null) {
      filters.put(EventOptions.LIMIT.name(), limit.toString());
    }
    return filters;
  }

  private static Stream<LocalDate> known(@Nullable LocalDate own, Optional<LocalDate> filtered) {
    return Stream.concat(Stream.ofNullable(own), filtered.stream());
  }
}
