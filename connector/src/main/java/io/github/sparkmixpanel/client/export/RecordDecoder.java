package io.github.sparkmixpanel.client.export;

import io.github.sparkmixpanel.support.json.JsonSlice;
import io.github.sparkmixpanel.support.json.MalformedJsonException;

/** Checks one record of an export or a file, and reads it. */
@FunctionalInterface
public interface RecordDecoder<R> {
  R decode(JsonSlice record) throws MalformedJsonException;
}
