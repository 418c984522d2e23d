package io.github.sparkmixpanel.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.io.Sha256;
import io.github.sparkmixpanel.json.CanonicalJson;
import io.github.sparkmixpanel.json.JsonSlice;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Computes the 128-bit identities of events. Users store {@code event_id}, so its recipe (in
 * docs/events.md) must never change. Not thread-safe.
 */
public final class EventHasher {
  private static final int ID_BYTES = 16;
  private static final int ABSENT = -1;
  private static final HexFormat HEX = HexFormat.of();

  private final MessageDigest digest = Sha256.newDigest();
  private final byte[] number = new byte[Long.BYTES];
  private final JsonSlice.Utf8Function<MessageDigest> addText = this::addText;

  /** Returns the {@code event_id}: the same for lines that Mixpanel's reports count as one. */
  public String eventId(Event event) {
    JsonSlice insertId = event.insertId();
    boolean keyed = insertId != null && insertId.text((bytes, offset, length) -> length > 0);
    return HEX.formatHex(keyed ? hashKey(event) : hashContent(event), 0, ID_BYTES);
  }

  /** Returns a hash that differs whenever any value of the event does. */
  Fingerprint fingerprint(Event event) {
    ByteBuffer hash = ByteBuffer.wrap(hashContent(event));
    return new Fingerprint(hash.getLong(), hash.getLong());
  }

  private byte[] hashKey(Event event) {
    digest.update((byte) 'K');
    add(event.name());
    add(event.distinctId());
    addNumber(event.time().millis(), Long.BYTES);
    add(event.insertId());
    return digest.digest();
  }

  private byte[] hashContent(Event event) {
    digest.update((byte) 'C');
    add(event.name());
    // As a number, so that an export in seconds and one in milliseconds agree.
    addNumber(event.time().millis(), Long.BYTES);
    return digest.digest(CanonicalJson.without("time", event.properties()).getBytes(UTF_8));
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
