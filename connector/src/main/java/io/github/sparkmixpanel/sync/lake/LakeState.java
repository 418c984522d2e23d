package io.github.sparkmixpanel.sync.lake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.sync.rules.DayContent;
import io.github.sparkmixpanel.sync.rules.DayStatus;
import io.github.sparkmixpanel.sync.rules.RowOptions;
import io.github.sparkmixpanel.sync.rules.SyncSettings;
import io.github.sparkmixpanel.sync.rules.SyncState;
import io.github.sparkmixpanel.sync.rules.SyncedDay;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Writes a {@link SyncState} as table properties, and reads it. See docs/reference/formats.md. */
final class LakeState {
  static final String PREFIX = "mixpanel.sync.";

  private static final int FORMAT_VERSION = 1;
  private static final String VERSION = PREFIX + "version";
  private static final String PROJECT_ID = PREFIX + "project_id";
  private static final String FROM_DATE = PREFIX + "from_date";
  private static final String LOOKBACK_DAYS = PREFIX + "lookback_days";
  private static final String OPTIONS = PREFIX + "options";

  /** A property for each month keeps within what metastores allow for a value. */
  private static final String DAYS = PREFIX + "days.";

  private LakeState() {}

  static Optional<SyncState> read(Map<String, String> properties, String table) {
    if (!properties.containsKey(VERSION)) {
      return Optional.empty();
    }
    if (!properties.get(VERSION).equals(Integer.toString(FORMAT_VERSION))) {
      throw new StorageException(
          "The table '%s' has format version %s, from a newer spark-mixpanel. Upgrade the connector to sync it."
              .formatted(table, properties.get(VERSION)));
    }
    try {
      return Optional.of(SyncState.of(settingsIn(properties)).with(daysIn(properties)));
    } catch (IllegalArgumentException
        | IndexOutOfBoundsException
        | DateTimeException
        | JacksonException damaged) {
      throw new StorageException(
          "The properties %s* of the table '%s' cannot be read. Unset the property %s, and the next sync takes the table over."
              .formatted(PREFIX, table, VERSION),
          damaged);
    }
  }

  /** Returns the properties that must be set, so that these present ones hold the state. */
  static Map<String, String> changes(Map<String, String> present, SyncState state) {
    SyncSettings settings = state.settings();
    Map<String, String> wanted = new TreeMap<>();
    present.keySet().stream()
        .filter(key -> key.startsWith(DAYS))
        .forEach(key -> wanted.put(key, ""));
    wanted.put(VERSION, Integer.toString(FORMAT_VERSION));
    wanted.put(PROJECT_ID, Objects.toString(settings.projectId(), ""));
    wanted.put(FROM_DATE, settings.firstDay().toString());
    wanted.put(LOOKBACK_DAYS, Integer.toString(settings.lookbackDays()));
    wanted.put(OPTIONS, encode(Json.object(new TreeMap<>(settings.rowOptions().texts()))));
    wanted.putAll(
        state.days().entrySet().stream()
            .collect(
                groupingBy(
                    day -> DAYS + YearMonth.from(day.getKey()),
                    Collectors.mapping(
                        day -> textOf(day.getKey(), day.getValue()), joining(",")))));
    wanted.entrySet().removeAll(present.entrySet());
    return wanted;
  }

  /** Leaves the settings alone, which another run may have changed since the state was read. */
  static Map<String, String> changesOfDays(Map<String, String> present, SyncState state) {
    Map<String, String> changes = changes(present, state);
    changes.keySet().removeIf(key -> !key.startsWith(DAYS));
    return changes;
  }

  /** Spark hides a property's value if it has a word such as "url" in it, which hex never has. */
  static String encode(JsonNode json) {
    return HexFormat.of().formatHex(Json.toBytes(json));
  }

  static String decode(String hex) {
    return new String(HexFormat.of().parseHex(hex), UTF_8);
  }

  private static SyncSettings settingsIn(Map<String, String> properties) {
    String project = properties.getOrDefault(PROJECT_ID, "");
    return new SyncSettings(
        project.isEmpty() ? null : Long.valueOf(project),
        LocalDate.parse(properties.getOrDefault(FROM_DATE, "")),
        Integer.parseInt(properties.getOrDefault(LOOKBACK_DAYS, "")),
        new RowOptions(Json.texts(decode(properties.getOrDefault(OPTIONS, "lost")))));
  }

  private static Map<LocalDate, SyncedDay> daysIn(Map<String, String> properties) {
    Map<LocalDate, SyncedDay> days = new HashMap<>();
    properties.forEach(
        (key, month) -> {
          if (key.startsWith(DAYS) && !month.isEmpty()) {
            for (String day : month.split(",", -1)) {
              String[] fields = day.split(":", -1);
              days.put(
                  YearMonth.parse(key.substring(DAYS.length())).atDay(Integer.parseInt(fields[0])),
                  new SyncedDay(
                      DayStatus.valueOf(fields[1].toUpperCase(Locale.ROOT)),
                      Instant.ofEpochMilli(Long.parseLong(fields[2])),
                      new DayContent(Long.parseLong(fields[3]), Long.parseLong(fields[4]))));
            }
          }
        });
    return days;
  }

  private static String textOf(LocalDate day, SyncedDay synced) {
    return "%s:%s:%s:%s:%s"
        .formatted(
            day.getDayOfMonth(),
            Spelling.of(synced.status()),
            synced.checkedAt().toEpochMilli(),
            synced.content().rows(),
            synced.content().checksum());
  }
}
