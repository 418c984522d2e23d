package io.github.sparkmixpanel.client.ingest;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.support.io.Sha256;
import io.github.sparkmixpanel.support.json.CanonicalJson;
import io.github.sparkmixpanel.support.json.JsonSlice;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The ids that Mixpanel takes. */
final class Ids {
  /** Mixpanel bans these as an event's two ids. Whether in any case is unconfirmed. */
  private static final Set<String> PLACEHOLDERS =
      Set.of(
          "00000000-0000-0000-0000-000000000000",
          "anon",
          "anonymous",
          "nil",
          "none",
          "null",
          "n/a",
          "na",
          "undefined",
          "unknown",
          "<nil>",
          "0",
          "-1",
          "true",
          "false",
          "[]",
          "{}");

  private static final Pattern INSERT_ID = Pattern.compile("[A-Za-z0-9-]{1,36}");
  private static final int HASH_BYTES = 16;

  private Ids() {}

  /** Returns an event's user, which may be empty. */
  static String ofUser(ObjectNode row) {
    String id = nameIn(row, RecordFormat.DISTINCT_ID);
    if (isPlaceholder(id)) {
      throw new RowFault(
          "distinct_id is %s, a placeholder that Mixpanel bans".formatted(Option.quote(id)));
    }
    return id;
  }

  /** Returns text that Mixpanel must not cut, since two names could then become one. */
  static String nameIn(ObjectNode row, String column) {
    JsonNode value = row.path(column);
    if (!value.isString() && !value.isNumber()) {
      throw new RowFault(column + (value.isBinary() ? " is not valid UTF-8" : " is null"));
    }
    if (ValueLimits.isCut(value.asString())) {
      throw new RowFault(column + " is longer than 255 bytes");
    }
    return value.asString();
  }

  /**
   * Keeps a valid insert id, and hashes any other, since cutting could make two alike. A rerun must
   * find the same, so neither this nor {@link #derivedFrom} may ever change.
   */
  static Optional<String> ofGiven(JsonNode given) {
    String id = given.isString() ? given.stringValue() : given.isNull() ? "" : given.toString();
    return id.isEmpty() || isPlaceholder(id)
        ? Optional.empty()
        : Optional.of(INSERT_ID.matcher(id).matches() ? id : hash(id));
  }

  /** Returns the insert id of an event that has an empty one. */
  static String derivedFrom(ObjectNode event) {
    return hash(CanonicalJson.of(JsonSlice.of(event.toString()), members -> {}));
  }

  private static boolean isPlaceholder(String id) {
    return PLACEHOLDERS.contains(id.toLowerCase(Locale.ROOT));
  }

  private static String hash(String text) {
    return Sha256.hex(text, HASH_BYTES);
  }
}
