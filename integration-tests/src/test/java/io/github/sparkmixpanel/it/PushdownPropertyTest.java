package io.github.sparkmixpanel.it;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.sandbox.Event;
import io.github.sparkmixpanel.sandbox.EventSource;
import io.github.sparkmixpanel.sandbox.Profile;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Over random filters and mixed-type data, rows with pushdown equal rows without. */
class PushdownPropertyTest {
  private static final LocalDate FIRST_DAY = LocalDate.of(2025, 1, 1);
  private static final List<String> NAMES = List.of("Buy", "Open \"Cart\"", "a\\b");
  private static final List<String> TEXTS =
      List.of("4", "4.0", "-3", "true", "a", "", "q\"\\", "[1]", "1e3", "2025-01-01");
  private static final List<String> NUMBERS =
      List.of("4", "-3", "0", "3.5", "0.1", "1000", "9007199254740992", "9007199254740993");
  private static final Map<String, String> TYPES =
      new TreeMap<>(
          Map.of(
              "s",
              "STRING",
              "$a \"b\\.c",
              "STRING",
              "d",
              "DOUBLE",
              "f",
              "FLOAT",
              "n",
              "BIGINT",
              "m",
              "DECIMAL(6,2)",
              "b",
              "BOOLEAN"));
  private static final SparkSession SPARK = LocalSpark.session();
  private static final Map<String, Dataset<Row>> COPIES = new HashMap<>();

  @Property(seed = "14", tries = 100)
  void events(@ForAll("eventFilters") String filter) throws IOException {
    check("events", Map.of("from_date", "2025-01-01", "to_date", "2025-01-04"), filter);
  }

  @Property(seed = "12", tries = 100)
  void profiles(@ForAll("profileFilters") String filter) throws IOException {
    check("profiles", Map.of(), filter);
  }

  @Provide
  Arbitrary<String> eventFilters() {
    Arbitrary<String> times =
        Arbitraries.of("2025-01-02", "2025-01-03", "2025-01-02 06:00", "2025-01-02 23:59:59.9995")
            .map(t -> "TIMESTAMP '" + t + "'");
    return filters(
        comparisons("event_name", texts(NAMES)),
        comparisons("event_time", times),
        comparisons(
            "to_date(event_time)", Arbitraries.of("DATE '2025-01-02'", "DATE '2025-01-04'")));
  }

  @Provide
  Arbitrary<String> profileFilters() {
    return filters(comparisons("distinct_id", texts(List.of("u1", "u2", "u77", "nobody"))));
  }

  private static void check(String resource, Map<String, String> options, String filter)
      throws IOException {
    // A sandbox for each case, because exports to one address are spaced apart.
    try (Sandbox sandbox =
        Sandbox.builder().events(mixedEvents()).profiles(today -> mixedProfiles()).start()) {
      String columns =
          TYPES.entrySet().stream()
              .map(c -> "`" + c.getKey() + "` " + c.getValue())
              .collect(joining(", "));
      Dataset<Row> frame =
          SPARK
              .read()
              .format("mixpanel")
              .options(sandbox.options())
              .options(options)
              .option("columns", columns)
              .load(resource);
      Dataset<Row> copy =
          COPIES.computeIfAbsent(
              resource, r -> SPARK.createDataFrame(frame.collectAsList(), frame.schema()));

      assertThat(ids(frame.where(filter))).isEqualTo(ids(copy.where(filter)));

      boolean narrowed =
          sandbox.requests().stream()
              .flatMap(logged -> logged.request().parameters().keySet().stream())
              .anyMatch(Set.of("where", "event", "distinct_ids")::contains);
      Statistics.label(resource + " narrowed")
          .collect(narrowed)
          .coverage(cases -> cases.check(true).percentage(share -> share > 40));
    }
  }

  private static List<String> ids(Dataset<Row> frame) {
    return frame.select("distinct_id").collectAsList().stream()
        .map(row -> row.getString(0))
        .sorted()
        .toList();
  }

  @SafeVarargs
  private static Arbitrary<String> filters(Arbitrary<String>... onCoreColumns) {
    List<Arbitrary<? extends String>> leaves = new ArrayList<>(List.of(onCoreColumns));
    TYPES.forEach(
        (name, type) ->
            leaves.add(
                comparisons(
                    "`" + name + "`",
                    switch (type) {
                      case "STRING" -> texts(TEXTS);
                      case "BOOLEAN" -> Arbitraries.of("true", "false");
                      default ->
                          Arbitraries.of(NUMBERS).map(n -> "try_cast(" + n + " AS " + type + ")");
                    })));
    leaves.add(Arbitraries.of("s LIKE '4%'", "s LIKE '%1%'"));
    Arbitrary<String> leaf = Arbitraries.oneOf(leaves);
    return Arbitraries.recursive(
            () -> leaf,
            inner ->
                Combinators.combine(
                        inner,
                        leaf,
                        Arbitraries.of(
                            "(%s AND %s)", "(%s OR %s)", "(%s AND NOT %s)", "NOT (%s OR %s)"))
                    .as((a, b, form) -> form.formatted(a, b)),
            0,
            2)
        .withoutEdgeCases();
  }

  private static Arbitrary<String> comparisons(String column, Arbitrary<String> literals) {
    Arbitrary<String> forms =
        Arbitraries.of(
            "= %s",
            "<=> %s",
            "!= %s",
            "< %s",
            "<= %s",
            "> %s",
            ">= %s",
            "IN (%s, %s)",
            "IN (%s, NULL)",
            "IS NULL",
            "IS NOT NULL");
    return Combinators.combine(forms, literals, literals)
        .as((form, a, b) -> "(" + column + " " + form.formatted(a, b) + ")");
  }

  private static Arbitrary<String> texts(List<String> values) {
    return Arbitraries.of(values).map(text -> "'" + text.replace("\\", "\\\\") + "'");
  }

  private static EventSource mixedEvents() {
    Instant start = FIRST_DAY.atStartOfDay().toInstant(ZoneOffset.UTC);
    List<Event> events = new ArrayList<>();
    for (Profile profile : mixedProfiles().toList()) {
      Instant time = start.plus(Duration.ofHours(6).multipliedBy(events.size() % 16));
      events.add(
          new Event(
              NAMES.get(events.size() % 3),
              time,
              profile.distinctId(),
              "i",
              time,
              profile.properties()));
    }
    return EventSource.of(events);
  }

  /** Every column meets every kind of value, or none. */
  private static Stream<Profile> mixedProfiles() {
    ArrayNode values =
        (ArrayNode)
            JsonMapper.shared()
                .readTree(
                    "[null, true, false, \"false\", 4.0, [1], {}, \"3.5\", "
                        + String.join(",", NUMBERS)
                        + "]");
    TEXTS.forEach(values::add);
    Random random = new Random(1);
    return IntStream.range(0, 300)
        .mapToObj(
            number -> {
              ObjectNode properties = JsonNodeFactory.instance.objectNode();
              TYPES.keySet().stream()
                  .filter(name -> random.nextInt(10) > 0)
                  .forEach(name -> properties.set(name, values.get(random.nextInt(values.size()))));
              return new Profile("u" + number, properties);
            });
  }
}
