package io.github.sparkmixpanel.client.report;

import io.github.sparkmixpanel.client.table.ReplyNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A number for the whole date range, which Mixpanel files under {@code all} in place of a date. */
final class Totals {
  private static final String KEY = "all";

  private Totals() {}

  static boolean isTotal(ReplyNode field) {
    return field.key().equals(KEY);
  }

  static @Nullable Double valueOf(ReplyNode field) {
    if (!isTotal(field)) {
      throw field.unexpected("the key should be \"" + KEY + "\"");
    }
    return field.doubleOrNull();
  }

  /** Reads an object that holds a total and nothing else, if there is one. */
  static @Nullable Double onlyIn(ReplyNode holder) {
    Double total = null;
    for (ReplyNode field : holder.isAbsent() ? List.<ReplyNode>of() : holder.fields()) {
      total = valueOf(field);
    }
    return total;
  }
}
