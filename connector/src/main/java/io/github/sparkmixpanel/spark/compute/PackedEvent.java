package io.github.sparkmixpanel.spark.compute;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.query.compute.source.PropertyPlan;
import io.github.sparkmixpanel.query.compute.source.SortedRow;
import io.github.sparkmixpanel.support.json.Json;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import tools.jackson.databind.JsonNode;

/**
 * An event or a profile as bytes, whose plain order is the one that the rules need: by user, phase,
 * time and insert id. Its copies then lie side by side.
 */
final class PackedEvent implements SortedRow<PackedEvent> {
  /** The columns of the rows that it is made from. */
  static final List<String> COLUMNS =
      List.of("user", "insert_id", "name", "sent_id", "typed", "picked", "phase", "time");

  private static final int USER = 0;
  private static final int INSERT_ID = 1;
  private static final int NAME = 2;
  private static final int PHASE = 6;
  private static final int TIME = 7;
  private static final int FIXED_BYTES = 5 * Integer.BYTES + Long.BYTES + 2;
  private static final JsonNode NO_PROPERTIES = Json.object();

  private final byte[] bytes;
  private final ByteBuffer numbers;
  private final int userEnd;
  private final int name;
  private final int typed;

  PackedEvent(byte[] bytes) {
    this.bytes = bytes;
    this.numbers = ByteBuffer.wrap(bytes);
    this.userEnd = after(0);
    int idEnd = insertId();
    while (bytes[idEnd] != 0) {
      idEnd++;
    }
    this.name = idEnd + 1;
    this.typed = after(after(name));
  }

  /** Returns how many bytes {@link #pack} writes. */
  static int sizeOf(UTF8String[] texts) {
    int size = FIXED_BYTES;
    for (UTF8String text : texts) {
      size += text.numBytes();
    }
    return size;
  }

  /** Takes a row's texts out once, since each is an object. */
  static UTF8String[] textsOf(InternalRow row) {
    UTF8String[] texts = new UTF8String[PHASE];
    Arrays.setAll(
        texts, column -> row.isNullAt(column) ? UTF8String.EMPTY_UTF8 : row.getUTF8String(column));
    return texts;
  }

  /**
   * Each text follows its length, except the insert id, which must sort as text and so ends in 0.
   */
  static void pack(InternalRow row, UTF8String[] texts, ByteBuffer out) {
    put(texts[USER], out);
    out.put((byte) row.getInt(PHASE)).putLong(row.getLong(TIME) ^ Long.MIN_VALUE);
    int idStart = out.position();
    texts[INSERT_ID].writeTo(out);
    for (int i = idStart; i < out.position(); i++) {
      if (out.get(i) == 0) {
        out.put(i, (byte) -1);
      }
    }
    out.put((byte) 0);
    for (int column = NAME; column < texts.length; column++) {
      put(texts[column], out);
    }
  }

  static int hashOfUser(UTF8String[] texts) {
    return texts[USER].hashCode();
  }

  @Override
  public String user() {
    return textAt(0);
  }

  @Override
  public int phase() {
    return bytes[userEnd];
  }

  @Override
  public String name() {
    return textAt(name);
  }

  @Override
  public long micros() {
    return numbers.getLong(userEnd + 1) ^ Long.MIN_VALUE;
  }

  @Override
  public JsonNode properties() {
    return PropertyPlan.merged(objectAt(typed), objectAt(after(typed)));
  }

  @Override
  public boolean hasUserOf(PackedEvent other) {
    return Arrays.equals(bytes, 0, userEnd, other.bytes, 0, other.userEnd);
  }

  @Override
  public boolean isCopyOf(PackedEvent other) {
    return bytes[insertId()] != 0 && Arrays.equals(bytes, 0, typed, other.bytes, 0, other.typed);
  }

  private int insertId() {
    return userEnd + 1 + Long.BYTES;
  }

  private int after(int text) {
    return text + Integer.BYTES + numbers.getInt(text);
  }

  private String textAt(int position) {
    return new String(bytes, position + Integer.BYTES, numbers.getInt(position), UTF_8);
  }

  private JsonNode objectAt(int position) {
    return numbers.getInt(position) == 0
        ? NO_PROPERTIES
        : Json.parse(Arrays.copyOfRange(bytes, position + Integer.BYTES, after(position)));
  }

  private static void put(UTF8String text, ByteBuffer out) {
    text.writeTo(out.putInt(text.numBytes()));
  }
}
