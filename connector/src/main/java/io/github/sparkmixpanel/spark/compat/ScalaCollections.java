package io.github.sparkmixpanel.spark.compat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

  static <T> List<T> toJava(scala.collection.Iterable<?> items, Class<T> type) {
    List<T> copy = new ArrayList<>();
    for (scala.collection.Iterator<?> each = items.iterator(); each.hasNext(); ) {
      copy.add(type.cast(each.next()));
    }
    return copy;
  }
}
