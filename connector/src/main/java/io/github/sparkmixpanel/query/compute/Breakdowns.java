package io.github.sparkmixpanel.query.compute;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.query.CohortGroup;
import io.github.sparkmixpanel.query.FrequencyGroup;
import io.github.sparkmixpanel.query.GroupBy;
import io.github.sparkmixpanel.query.InlineProperty;
import io.github.sparkmixpanel.query.ListItemGroup;
import io.github.sparkmixpanel.query.NamedProperty;
import io.github.sparkmixpanel.query.Property;
import io.github.sparkmixpanel.query.PropertyGroup;
import io.github.sparkmixpanel.query.PropertyGroup.Buckets;
import io.github.sparkmixpanel.query.PropertyType;
import io.github.sparkmixpanel.query.ResourceType;
import io.github.sparkmixpanel.support.Lists;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Finds the segments of an event: one for each combination of its breakdowns' labels. */
public final class Breakdowns {
  private static final String UNDEFINED = "undefined";
  private static final String EMPTY_LIST = "$empty_list";
  private static final String NON_NUMERIC = "$non_numeric_values";
  private static final String OF_PROFILE = "user.";
  private static final int MAX_SEGMENTS_OF_EVENT = 100_000;
  private static final List<List<String>> ONE_SEGMENT = List.of(List.of());

  @FunctionalInterface
  private interface Labels {
    List<String> of(UserState user, JsonNode properties, long time);
  }

  private final OptionScope scope;

  private final List<Labels> breakdowns;

  /** A name such as {@code user.plan} is a profile's property. */
  public Breakdowns(List<GroupBy> groups, OptionScope scope) {
    this.scope = scope;
    this.breakdowns = Lists.map(groups, this::labelsOf);
  }

  public int size() {
    return breakdowns.size();
  }

  /** A list that repeats an item gives that segment as often. */
  public List<List<String>> segmentsOf(UserState user, JsonNode properties, long time) {
    List<List<String>> segments = ONE_SEGMENT;
    for (Labels breakdown : breakdowns) {
      List<String> labels = breakdown.of(user, properties, time);
      if ((long) segments.size() * labels.size() > MAX_SEGMENTS_OF_EVENT) {
        throw new DataException(
            "Option '%s' puts one event into more than 100,000 segments: break down by fewer lists."
                .formatted(scope.option()));
      }
      List<List<String>> longer = new ArrayList<>();
      segments.forEach(
          segment -> labels.forEach(label -> longer.add(Lists.plus(segment, List.of(label)))));
      segments = longer;
    }
    return segments;
  }

  /** For what counts once in a segment, however often a list repeats an item. */
  public Set<List<String>> distinctSegmentsOf(UserState user, JsonNode properties, long time) {
    return Set.copyOf(segmentsOf(user, properties, time));
  }

  private Labels labelsOf(GroupBy group) {
    if (group instanceof PropertyGroup by) {
      PropertyType type =
          by.property() instanceof InlineProperty inline
              ? requireNonNullElse(inline.type(), by.type())
              : by.type();
      return ofItems(readerOf(by.property()), item -> label(item, type, by.buckets()));
    }
    if (group instanceof ListItemGroup by) {
      return ofItems(
          readerOf(Property.named(by.list())),
          item -> label(item.path(by.field()), by.type(), null));
    }
    if (group instanceof CohortGroup by) {
      Predicate<UserState> isMember = new CohortRules(scope).of(by.cohort());
      String name = by.cohort().name().isEmpty() ? "Cohort" : by.cohort().name();
      List<String> ofOthers = by.includesOthers() ? List.of("Not In " + name) : List.of();
      return (user, properties, time) -> isMember.test(user) ? List.of(name) : ofOthers;
    }
    FrequencyGroup by = (FrequencyGroup) group;
    Behaviour behaviour = scope.behaviour(by.event(), List.of(), scope.timeline(), null);
    Buckets buckets =
        new Buckets(
            BigDecimal.valueOf(by.size()),
            BigDecimal.valueOf(by.min()),
            BigDecimal.valueOf(by.max()));
    return (user, properties, time) ->
        List.of(
            user.isAnonymous()
                ? UNDEFINED
                : bucketOf(BigDecimal.valueOf(requireNonNull(behaviour.of(user, time))), buckets));
  }

  private PropertyReader readerOf(Property property) {
    if (property instanceof NamedProperty named && named.name().startsWith(OF_PROFILE)) {
      return scope.property(named.name().substring(OF_PROFILE.length()), ResourceType.PEOPLE);
    }
    return scope.property(property, ResourceType.EVENTS);
  }

  private static Labels ofItems(PropertyReader property, Function<JsonNode, String> label) {
    return (user, properties, time) -> {
      JsonNode value = property.read(user, properties);
      if (!value.isArray()) {
        return List.of(label.apply(value));
      }
      return value.isEmpty() ? List.of(EMPTY_LIST) : value.valueStream().map(label).toList();
    };
  }

  private String label(JsonNode value, PropertyType type, @Nullable Buckets buckets) {
    if (type == PropertyType.BOOLEAN) {
      return Boolean.toString(PropertyValues.isTrue(value));
    }
    if (!PropertyValues.isSet(value)) {
      return UNDEFINED;
    }
    if (type == PropertyType.NUMBER || buckets != null) {
      return PropertyValues.number(value)
          .map(number -> buckets == null ? PropertyValues.text(number) : bucketOf(number, buckets))
          .orElse(NON_NUMERIC);
    }
    return type == PropertyType.DATETIME
        ? PropertyValues.time(value, scope.calendar())
            .map(time -> scope.calendar().dayOf(time).toString())
            .orElse(UNDEFINED)
        : PropertyValues.text(value);
  }

  /** A bucket holds its lower edge, and not its upper one. */
  private static String bucketOf(BigDecimal number, Buckets buckets) {
    BigDecimal min = buckets.min();
    BigDecimal max = buckets.max();
    if (min != null && number.compareTo(min) < 0) {
      return "< " + PropertyValues.text(min);
    }
    if (max != null && number.compareTo(max) >= 0) {
      return ">= " + PropertyValues.text(max);
    }
    BigDecimal origin = requireNonNullElse(min, BigDecimal.ZERO);
    BigDecimal low =
        origin.add(
            number
                .subtract(origin)
                .divide(buckets.size(), 0, RoundingMode.FLOOR)
                .multiply(buckets.size()));
    BigDecimal high = low.add(buckets.size());
    return PropertyValues.text(low)
        + " - "
        + PropertyValues.text(max == null ? high : high.min(max));
  }
}
