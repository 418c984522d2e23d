package io.github.sparkmixpanel.support.json;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Cuts a stream of bytes into records, holding one at a time. */
public interface Framer {
  /**
   * Returns the next record, unchecked, or null at the end of the stream.
   *
   * @throws MalformedJsonException if no further record can be found
   */
  @Nullable JsonSlice next() throws IOException, MalformedJsonException;

  /**
   * For a latest record that is not valid JSON: returns what {@link JsonMender} makes of it, or
   * null if that is not valid either. The record's own slice may be spoilt by this.
   */
  @Nullable JsonSlice mend() throws IOException;

  /** Says where the latest record stands, such as {@code line 12}. */
  String place();
}
