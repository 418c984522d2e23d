package io.github.sparkmixpanel.support.json;

import org.jspecify.annotations.Nullable;

/**
 * A record of the form {@code {"<label>": …, "<body>": {…}}}, as events and profiles both are.
 * Members that are absent or JSON null are null.
 */
public final class Envelope {
  private final @Nullable JsonSlice label;
  private final @Nullable JsonSlice body;
  private final @Nullable JsonSlice[] picked;

  Envelope(@Nullable JsonSlice label, @Nullable JsonSlice body, @Nullable JsonSlice[] picked) {
    this.label = label;
    this.body = body;
    this.picked = picked;
  }

  public @Nullable JsonSlice label() {
    return label;
  }

  public @Nullable JsonSlice body() {
    return body;
  }

  /** Returns the body's member that stands at this position in the reader's list of names. */
  public @Nullable JsonSlice picked(int position) {
    return picked[position];
  }
}
