package io.github.sparkmixpanel.query.compute;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.query.CohortFilter;
import io.github.sparkmixpanel.query.Combinator;
import io.github.sparkmixpanel.query.DidEvent;
import io.github.sparkmixpanel.query.Filter;
import io.github.sparkmixpanel.query.Filters;
import io.github.sparkmixpanel.query.InlineProperty;
import io.github.sparkmixpanel.query.NamedProperty;
import io.github.sparkmixpanel.query.Property;
import io.github.sparkmixpanel.query.PropertyType;
import io.github.sparkmixpanel.query.ResourceType;
import io.github.sparkmixpanel.query.parse.QuerySetting;
import io.github.sparkmixpanel.support.Lists;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.MissingNode;

/**
 * Where one option of a report is compiled: it notes what the option needs, or refuses it by name.
 *
 * @param timeline the report's intervals, in which frequencies are counted
 */
public record OptionScope(
    String option, ProjectCalendar calendar, Timeline timeline, RequiredData required) {
  public OptionScope in(QuerySetting<?> other) {
    return new OptionScope(other.option().name(), calendar, timeline, required);
  }

  /** The text goes on from "Option 'x'". */
  public ConfigException refuse(String what) {
    return new ConfigException(
        "Option '%s' %s, so Spark cannot compute this report. Use engine = mixpanel, with no source."
            .formatted(option, what));
  }

  public EventMatcher event(String name, Filters filters) {
    if (name.startsWith("$custom_event:")) {
      throw refuse("names a custom event, whose definition is not in the events");
    }
    if (Sessions.isVirtual(name)) {
      required.addSessions(/* withVirtualEvents= */ true);
    }
    named(name);
    EventMatcher matcher =
        new EventMatcher(
            name, new Conditions(this).of(filters.combinator(), filters.items())::test);
    if (!filters.isFirstTime()) {
      return matcher;
    }
    if (Sessions.isVirtual(name) || !Lists.only(CohortFilter.class, filters.items()).isEmpty()) {
      throw new ConfigException(
          "Option '%s' has first_time on %s, which cannot be computed. %s."
              .formatted(
                  option,
                  Sessions.isVirtual(name) ? name : "an event with a cohort filter",
                  Sessions.isVirtual(name) ? "Use $any_event" : "Move that filter to where"));
    }
    required.addFirstTime(matcher);
    return matcher.atFirstTime();
  }

  /** Notes an event's name, to warn of it if no event has it. */
  public void named(String event) {
    if (!UserEvent.ANY.contains(event) && !Sessions.isVirtual(event)) {
      required.eventNames().putIfAbsent(event, option);
    }
  }

  public Condition allOf(List<Filter> filters) {
    return new Conditions(this).of(Combinator.ALL, filters);
  }

  public PropertyReader property(Property property, ResourceType resource) {
    if (property instanceof NamedProperty named) {
      return property(named.name(), resource);
    }
    if (property instanceof InlineProperty inline) {
      return formula(inline);
    }
    throw refuse("uses a saved custom property, whose definition is not in the events");
  }

  public PropertyReader property(String name, ResourceType resource) {
    if (resource == ResourceType.PEOPLE) {
      required.profileProperties().putIfAbsent(name, option);
      return (user, properties) -> user.profile().path(name);
    }
    if (Sessions.VIRTUAL_PROPERTIES.contains(name)) {
      throw refuse("uses " + name + ", which Mixpanel works out for its sessions");
    }
    required.eventProperties().putIfAbsent(name, option);
    return (user, properties) -> properties.path(name);
  }

  public void useSessions() {
    required.addSessions(/* withVirtualEvents= */ false);
  }

  /** Call this last. Any event sustains a session, and a session begins no earlier than its day. */
  public void read(long start, long end, List<EventMatcher> events) {
    if (required.hasSessions()) {
      required.addWindow(
          calendar.startOf(calendar.dayOf(start)),
          calendar.endOf(calendar.dayOf(end - 1)),
          List.of());
    } else {
      required.addWindow(start, end, Lists.map(events, EventMatcher::name));
    }
  }

  /** Counts an event, or measures its property, in each interval. */
  Behaviour behaviour(
      String event,
      List<Filter> filters,
      Timeline intervals,
      DidEvent.@Nullable Aggregate aggregate) {
    if (Sessions.isVirtual(event)) {
      throw refuse("counts " + event + " in a cohort or a frequency");
    }
    EventMatcher matcher = event(event, new Filters(filters, Combinator.ALL));
    if (aggregate == null) {
      return required.addBehaviour(matcher, intervals, null, new Statistic(Statistic.Kind.SUM, 0));
    }
    required.eventProperties().putIfAbsent(aggregate.property(), option);
    return required.addBehaviour(
        matcher,
        intervals,
        aggregate.property(),
        Statistic.of(aggregate.aggregation(), null).orElseThrow());
  }

  /** An input that is no number, or a division by zero, leaves the property unset. */
  private PropertyReader formula(InlineProperty inline) {
    Map<Integer, PropertyReader> inputs = new HashMap<>();
    inline
        .inputs()
        .forEach(
            (letter, input) ->
                inputs.put(letter.charAt(0) - 'A', property(input.name(), input.resourceType())));
    Arithmetic.Term term =
        Arithmetic.parse(inline.formula(), Double.NaN)
            .filter(
                any ->
                    inline.inputs().values().stream()
                        .allMatch(input -> input.type() == PropertyType.NUMBER))
            .filter(
                any ->
                    inline
                        .formula()
                        .chars()
                        .filter(Character::isUpperCase)
                        .allMatch(letter -> inputs.containsKey(letter - 'A')))
            .orElseThrow(
                () ->
                    refuse(
                        "has a custom property that is more than + - * / on numbers (a column of a view can stand in for it)"));
    return (user, properties) -> {
      double value =
          term.of(
              input ->
                  PropertyValues.number(requireNonNull(inputs.get(input)).read(user, properties))
                      .map(BigDecimal::doubleValue)
                      .orElse(Double.NaN));
      return Double.isFinite(value)
          ? DecimalNode.valueOf(BigDecimal.valueOf(value))
          : MissingNode.getInstance();
    };
  }
}
