package io.github.sparkmixpanel.client.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.support.Csv;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A lookup table as the CSV that replaces it. Its first column holds the keys. */
public final class LookupCsv {
  private static final int MAX_BYTES = 100_000_000;
  private static final int MAX_ROWS = 4_999_999;
  private static final Pattern FALSY = Pattern.compile("(?i)|false|-?0+(\\.0*)?");

  /** One row's key, and its line. */
  public record Line(String key, String text) {
    /** Mixpanel reads a list as JSON, and an empty field as not set. */
    public static Line of(ObjectNode row) {
      List<String> fields =
          row.propertyStream().map(column -> fieldOf(column.getKey(), column.getValue())).toList();
      return new Line(fields.get(0), joined(fields));
    }
  }

  private final List<byte[]> lines = new ArrayList<>();
  private final Set<String> keys = new HashSet<>();
  private long bytes;

  public LookupCsv(List<String> columns) {
    addText(joined(columns));
  }

  public static void requireRoomFor(long bytes, long rows) {
    if (bytes > MAX_BYTES || rows > MAX_ROWS) {
      throw new DataException(
          "The lookup table is over Mixpanel's limit of 100 MB or 5 million rows, so nothing was sent. Leave out rows or columns.");
    }
  }

  public void add(Line line) {
    boolean isFalsy = FALSY.matcher(line.key()).matches();
    if (isFalsy || !keys.add(line.key())) {
      throw new DataException(
          "The lookup table %s, so nothing was sent. Its first column must hold unique keys other than null, empty, 0 and false."
              .formatted(
                  "has a key that is " + Option.quote(line.key()) + (isFalsy ? "" : " twice")));
    }
    addText(line.text());
  }

  public int rows() {
    return keys.size();
  }

  public long bytes() {
    return bytes;
  }

  ByteBuffer gzipped() {
    return Bodies.gzippedLines(lines);
  }

  private void addText(String text) {
    byte[] line = (text + "\r").getBytes(UTF_8);
    lines.add(line);
    bytes += line.length + 1;
    requireRoomFor(bytes, rows());
  }

  private static String fieldOf(String column, JsonNode value) {
    if (value.isBinary() || (value.isDouble() && !Double.isFinite(value.doubleValue()))) {
      throw new DataException(
          "The lookup table's column %s has a value that is %s, so nothing was sent."
              .formatted(column, value.isBinary() ? "not valid UTF-8" : value.doubleValue()));
    }
    if (value.isNumber()) {
      return value.decimalValue().toPlainString();
    }
    return value.isNull() ? "" : value.isString() ? value.stringValue() : value.toString();
  }

  private static String joined(List<String> fields) {
    return fields.stream().map(Csv::field).collect(joining(","));
  }
}
