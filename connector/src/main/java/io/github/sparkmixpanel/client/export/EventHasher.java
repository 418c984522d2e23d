package io.github.sparkmixpanel.client.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.support.io.Sha256;
import io.github.sparkmixpanel.support.json.CanonicalJson;
import io.github.sparkmixpanel.support.json.EnvelopeReader;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.support.json.JsonSlice;
import io.github.sparkmixpanel.support.json.MalformedJsonException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Computes the 128-bit identities of events. Users store {@code event_id}, so its recipe (in
 * docs/reference/formats.md) must never change. Not thread-safe.
 */
public final class EventHasher {
  private static final int ID_BYTES = 16;
  private static final int ABSENT = -1;
  private static final Pattern ID = Pattern.compile("[0-9a-f]{32}");
  private static final HexFormat HEX = HexFormat.of();
  private static final Set<String> REWRITTEN_BY_MERGE =
      Set.of(ExportedEvent.DISTINCT_ID, ExportedEvent.ID_BEFORE_MERGE);

  private final MessageDigest digest = Sha256.newDigest();
  private final EnvelopeReader storedRows =
      new ExportDecoding(EventOptions.MalformedLines.FAIL, List.of()).newReader();
  private final byte[] number = new byte[Long.BYTES];
  private final JsonSlice.Utf8Function<MessageDigest> addText = this::addText;

  /** Returns the {@code event_id}: the same for lines that Mixpanel's reports count as one. */
  public String eventId(ExportedEvent event) {
    return hex(
        hasInsertId(event)
            ? hashKey(event, event.distinctId())
            : hashContent(event, members -> {}));
  }

  /** Returns the {@code event_id} that the event had before any identity merge. */
  public String originalEventId(ExportedEvent event) {
    if (!event.isMerged()) {
      return eventId(event);
    }
    return hex(
        hasInsertId(event)
            ? hashKey(event, event.originalDistinctId())
            : hashContent(
                event,
                members ->
                    members.put(
                        ExportedEvent.DISTINCT_ID, members.remove(ExportedEvent.ID_BEFORE_MERGE))));
  }

  /** The same for a stored row. Returns empty if its properties are not those of an event. */
  public Optional<String> originalEventId(String eventName, String propertiesJson) {
    return stored(eventName, propertiesJson).map(this::originalEventId);
  }

  /** Returns whether a stored row has this id, now or before a merge. */
  public boolean isIdOf(String id, String eventName, String propertiesJson) {
    return stored(eventName, propertiesJson)
        .filter(event -> eventId(event).equals(id) || originalEventId(event).equals(id))
        .isPresent();
  }

  public static boolean looksLikeAnId(String text) {
    return ID.matcher(text).matches();
  }

  private Optional<ExportedEvent> stored(String eventName, String propertiesJson) {
    String line =
        "{\"event\":"
            + Json.array().add(eventName).get(0)
            + ",\"properties\":"
            + propertiesJson
            + "}";
    try {
      return Optional.of(ExportedEvent.of(storedRows.read(JsonSlice.of(line))));
    } catch (MalformedJsonException notAnEvent) {
      return Optional.empty();
    }
  }

  /** Returns a hash that differs whenever any value of the event does, except by a merge. */
  Fingerprint fingerprint(ExportedEvent event) {
    add(event.originalDistinctId());
    ByteBuffer hash =
        ByteBuffer.wrap(
            hashContent(event, members -> members.keySet().removeAll(REWRITTEN_BY_MERGE)));
    return new Fingerprint(hash.getLong(), hash.getLong());
  }

  private static boolean hasInsertId(ExportedEvent event) {
    JsonSlice insertId = event.insertId();
    return insertId != null && insertId.text((bytes, offset, length) -> length > 0);
  }

  private static String hex(byte[] hash) {
    return HEX.formatHex(hash, 0, ID_BYTES);
  }

  private byte[] hashKey(ExportedEvent event, @Nullable JsonSlice distinctId) {
    digest.update((byte) 'K');
    add(event.name());
    add(distinctId);
    addNumber(event.time().millis(), Long.BYTES);
    add(event.insertId());
    return digest.digest();
  }

  private byte[] hashContent(ExportedEvent event, Consumer<Map<String, String>> edit) {
    digest.update((byte) 'C');
    add(event.name());
    // As a number, so that an export in seconds and one in milliseconds agree.
    addNumber(event.time().millis(), Long.BYTES);
    String properties =
        CanonicalJson.of(
            event.properties(), edit.andThen(members -> members.remove(ExportedEvent.TIME)));
    return digest.digest(properties.getBytes(UTF_8));
  }

  private void add(@Nullable JsonSlice value) {
    if (value == null) {
      addNumber(ABSENT, Integer.BYTES);
    } else {
      value.text(addText);
    }
  }

  private MessageDigest addText(byte[] bytes, int offset, int length) {
    addNumber(length, Integer.BYTES);
    digest.update(bytes, offset, length);
    return digest;
  }

  private void addNumber(long value, int width) {
    ByteBuffer.wrap(number).putLong(value);
    digest.update(number, Long.BYTES - width, width);
  }
}
