package io.github.sparkmixpanel.spark.compute;

import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.compute.UserRules;
import io.github.sparkmixpanel.query.compute.UserState;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.support.json.Json;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Streams one partition's sorted rows through the rules, a user at a time and each event once. */
final class SortedRows {
  // A user's profile comes first, then what cohorts and frequencies count, then the report's
  // events.
  static final int PROFILE = 0;
  static final int BEHAVIOUR = 1;
  static final int REPORT = 2;

  static final List<String> COLUMNS =
      List.of("user", "phase", "time", "insert_id", "name", "sent_id", "typed", "picked");
  private static final int USER = 0;
  private static final int PHASE = 1;
  private static final int TIME = 2;
  private static final int INSERT_ID = 3;
  private static final int NAME = 4;
  private static final int SENT_ID = 5;
  private static final int TYPED = 6;
  private static final int PICKED = 7;

  private static final JsonNode NO_PROPERTIES = Json.object();

  private final CompiledReport report;
  private final Iterator<InternalRow> rows;
  private final List<Results> results;

  /** The row after the one in hand, which was read to see whether it is a copy. */
  private @Nullable InternalRow ahead;

  private @Nullable UTF8String userId;
  private UserState user = new UserState("");
  private @Nullable UserRules rules;

  SortedRows(CompiledReport report, Iterator<InternalRow> rows) {
    this.report = report;
    this.rows = rows;
    this.results = Stream.generate(Results::new).limit(report.periods()).toList();
    this.ahead = read();
  }

  /** Returns those of each period. */
  List<Results> results() {
    return results;
  }

  /** Reads one more event. Returns false once the last user is finished. */
  boolean advance() {
    if (ahead == null) {
      finishUser();
      return false;
    }
    InternalRow row = ahead.copy();
    JsonNode properties = propertiesOf(row);
    for (ahead = read(); ahead != null && isCopy(ahead, row); ahead = read()) {
      properties = later(properties, propertiesOf(ahead));
    }
    if (!row.getUTF8String(USER).equals(userId)) {
      finishUser();
      userId = row.getUTF8String(USER);
      user = new UserState(userId.toString());
    }
    accept(row, properties);
    return true;
  }

  private void accept(InternalRow row, JsonNode properties) {
    if (row.getInt(PHASE) == PROFILE) {
      user.setProfile(properties);
      return;
    }
    UserEvent event = new UserEvent(row.getString(NAME), row.getLong(TIME), properties);
    if (row.getInt(PHASE) == BEHAVIOUR) {
      report.needs().observe(user, event);
      return;
    }
    rules = rules == null ? report.forUser(user, results) : rules;
    rules.accept(event);
  }

  private void finishUser() {
    if (rules != null) {
      rules.finish();
      rules = null;
    }
  }

  private @Nullable InternalRow read() {
    return rows.hasNext() ? rows.next() : null;
  }

  /** Rows alike in name, id, time and insert id are one event. Without an insert id, none are. */
  private static boolean isCopy(InternalRow one, InternalRow other) {
    return one.getLong(TIME) == other.getLong(TIME)
        && one.getInt(PHASE) == other.getInt(PHASE)
        && !one.isNullAt(INSERT_ID)
        && one.getUTF8String(INSERT_ID).numBytes() > 0
        && IntStream.of(INSERT_ID, USER, NAME, SENT_ID)
            .allMatch(
                column -> Objects.equals(one.getUTF8String(column), other.getUTF8String(column)));
  }

  private static JsonNode later(JsonNode one, JsonNode other) {
    return other.path(UserShuffle.PROCESSED_AT).asDouble(0)
            >= one.path(UserShuffle.PROCESSED_AT).asDouble(0)
        ? other
        : one;
  }

  private static JsonNode propertiesOf(InternalRow row) {
    JsonNode typed =
        row.isNullAt(TYPED) ? NO_PROPERTIES : Json.parse(row.getUTF8String(TYPED).getBytes());
    return row.isNullAt(PICKED)
        ? typed
        : ((ObjectNode) Json.parse(row.getUTF8String(PICKED).getBytes()))
            .setAll((ObjectNode) typed);
  }
}
