package io.github.sparkmixpanel.spark.compat;

import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import scala.Product2;
import scala.Tuple2;

/** Copies Scala's collections by hand, because its own converters differ between 2.12 and 2.13. */
public final class ScalaCollections {
  private ScalaCollections() {}

  public static Map<String, String> toJava(scala.collection.immutable.Map<String, String> map) {
    Map<String, String> copy = new HashMap<>();
    for (scala.collection.Iterator<Tuple2<String, String>> entries = map.iterator();
        entries.hasNext(); ) {
      Tuple2<String, String> entry = entries.next();
      copy.put(entry._1(), entry._2());
    }
    return copy;
  }

  /** Turns a row's value into lists, maps and instants, at any depth. */
  public static @Nullable Object toPlainJava(@Nullable Object value) {
    Map<Object, @Nullable Object> entries = new LinkedHashMap<>();
    if (value instanceof Row struct) {
      for (String field : struct.schema().fieldNames()) {
        entries.put(field, toPlainJava(struct.getAs(field)));
      }
      return entries;
    } else if (value instanceof scala.collection.Map<?, ?> map) {
      for (Product2<?, ?> entry : toJava(map, Product2.class)) {
        entries.put(entry._1(), toPlainJava(entry._2()));
      }
      return entries;
    } else if (value instanceof scala.collection.Iterable<?> items) {
      return toJava(items, Object.class).stream()
          .<@Nullable Object>map(ScalaCollections::toPlainJava)
          .toList();
    }
    return value instanceof Timestamp time ? time.toInstant() : value;
  }

  static <T> List<T> toJava(scala.collection.Iterable<?> items, Class<T> type) {
    List<T> copy = new ArrayList<>();
    for (scala.collection.Iterator<?> each = items.iterator(); each.hasNext(); ) {
      copy.add(type.cast(each.next()));
    }
    return copy;
  }
}
