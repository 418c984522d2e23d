package io.github.sparkmixpanel.store;

import java.sql.Array;
import java.sql.Blob;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.duckdb.DuckDBStruct;
import org.jspecify.annotations.Nullable;

/** Turns the driver's own objects into plain Java values, which outlive their statement. */
public final class JavaValues {
  private JavaValues() {}

  public static List<@Nullable Object> ofRow(ResultSet row) throws SQLException {
    List<@Nullable Object> values = new ArrayList<>();
    for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
      Object value = row.getObject(i);
      // A Timestamp has passed through the machine's zone, which has no 02:30 on some days.
      values.add(value instanceof Timestamp ? row.getObject(i, LocalDateTime.class) : of(value));
    }
    return Collections.unmodifiableList(values);
  }

  /** Arrays become lists, and structs become maps in the order of their fields. */
  public static @Nullable Object of(@Nullable Object value) throws SQLException {
    if (value instanceof Array array) {
      List<@Nullable Object> items = new ArrayList<>();
      for (Object item : (Object[]) array.getArray()) {
        items.add(of(item));
      }
      return items;
    } else if (value instanceof DuckDBStruct struct) {
      return of(struct.getMap());
    } else if (value instanceof Map<?, ?> map) {
      Map<@Nullable Object, @Nullable Object> entries = new LinkedHashMap<>();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        entries.put(of(entry.getKey()), of(entry.getValue()));
      }
      return entries;
    } else if (value instanceof Blob blob) {
      return blob.getBytes(1, (int) blob.length());
    } else if (value instanceof Timestamp timestamp) {
      return timestamp.toLocalDateTime();
    } else if (value instanceof OffsetDateTime time) {
      return time.toInstant();
    }
    return value instanceof org.duckdb.JsonNode json ? json.toString() : value;
  }
}
