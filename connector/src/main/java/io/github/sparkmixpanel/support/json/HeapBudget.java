package io.github.sparkmixpanel.support.json;

import io.github.sparkmixpanel.error.DataException;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.databind.JsonNode;

/**
 * The memory that one reply and its rows may take. Its length says little about that: parsed, a
 * reply of small objects is thirty times as large. Sizes are estimates for a 64-bit JVM.
 */
public final class HeapBudget {
  /** What a string takes besides its characters. */
  public static final int STRING_BYTES = 48;

  private static final long LEFT_FOR_SPARK = 128 << 20;

  /** Parsing a value, or writing it out again, holds its text several times over. */
  private static final int TEXT_COPIES = 4;

  /** Jackson shares one string among equal names, but remembers only so many. */
  private static final int SHARED_NAMES = 20_000;

  /** A decimal with more digits needs a BigInteger inside it. */
  private static final int COMPACT_DIGITS = 18;

  private final String purpose;
  private final long limit;
  private final Set<String> names = new HashSet<>();
  private long spent;

  /** The purpose is the start of the error message. */
  public HeapBudget(String purpose) {
    this(purpose, Runtime.getRuntime().maxMemory());
  }

  HeapBudget(String purpose, long heap) {
    this.purpose = purpose;
    this.limit = Math.max(heap / 4, heap / 4 * 3 - LEFT_FOR_SPARK);
  }

  /** Counts memory that stays in use. */
  public void charge(long bytes) {
    requireRoom(bytes);
    spent += bytes;
  }

  /** Counts a document that is already parsed. */
  public void charge(JsonNode tree) {
    try (JsonParser tokens = tree.traverse(ObjectReadContext.empty())) {
      while (tokens.nextToken() != null) {
        charge(sizeOfToken(tokens));
      }
    }
  }

  /** Returns the length of the longest text that there is room for. */
  public long longestText() {
    return (limit - spent) / TEXT_COPIES;
  }

  /** Fails unless there is room to hold this much text for a moment. */
  public void requireRoomForText(long length) {
    requireRoom(length * TEXT_COPIES);
  }

  /** Measures a document without building it, and then parses it as {@link Json#parse} does. */
  public JsonNode parse(byte[] json) {
    try (JsonParser tokens = Json.parser(json, 0, json.length)) {
      requireRoomForText(chargeAndFindLongestText(tokens));
    } catch (JacksonException | NumberFormatException malformed) {
      // The parse below stops at the same place, and reports it.
    }
    return Json.parse(json);
  }

  /**
   * Returns the length of the longest string, or of the longest field or item at the top level.
   * Strings and items become Java text, where one wide character doubles the size of all.
   */
  private long chargeAndFindLongestText(JsonParser tokens) {
    long longest = 0;
    long start = 0;
    while (tokens.nextToken() != null) {
      charge(sizeOfToken(tokens));
      if (tokens.hasToken(JsonToken.VALUE_STRING)) {
        longest = Math.max(longest, 2L * tokens.getStringLength());
      }
      TokenStreamContext parent = tokens.streamReadContext();
      if (parent.getNestingDepth() <= 1) {
        long end = tokens.currentLocation().getByteOffset();
        longest = Math.max(longest, (end - start) * (parent.inArray() ? 2 : 1));
        start = end;
      }
    }
    return longest;
  }

  /** The size of the token's node in a Jackson tree, with its slot in the parent. */
  private long sizeOfToken(JsonParser tokens) {
    JsonToken token = tokens.currentToken();
    return switch (token) {
      case START_OBJECT -> 168;
      case START_ARRAY -> 112;
      case END_OBJECT, END_ARRAY -> 0;
      case PROPERTY_NAME -> 44 + sizeOfName(tokens.currentName());
      case VALUE_STRING -> 24L + STRING_BYTES + tokens.getStringLength();
      case VALUE_NUMBER_INT -> tokens.getNumberType() == JsonParser.NumberType.INT ? 24 : 96;
      case VALUE_NUMBER_FLOAT -> tokens.getDecimalValue().precision() > COMPACT_DIGITS ? 192 : 88;
      default -> 8;
    };
  }

  private long sizeOfName(String name) {
    if (names.size() == SHARED_NAMES) {
      names.clear();
    }
    return names.add(name) ? STRING_BYTES + name.length() : 0;
  }

  /** Fails unless there is room to hold this many bytes for a moment. */
  public void requireRoom(long bytes) {
    if (spent + bytes > limit) {
      throw new DataException(
          String.format(
              Locale.ROOT,
              "%s got a reply that needs more than %,d MB of memory, which is the limit on this"
                  + " heap. Ask for less at a time, or raise spark.driver.memory (-Xmx without"
                  + " Spark).",
              purpose,
              limit >> 20));
    }
  }
}
