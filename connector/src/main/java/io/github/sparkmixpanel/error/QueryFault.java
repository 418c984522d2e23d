package io.github.sparkmixpanel.error;

import java.io.Serializable;

/**
 * One thing wrong with a report's definition.
 *
 * @param path the option and the place inside it, such as {@code where[1].value}
 * @param message names the path, the value and the fix
 */
public record QueryFault(String path, Code code, String message) implements Serializable {
  /** The kinds of fault. Their names are stable. */
  public enum Code {
    MALFORMED_JSON,
    INVALID_PREDICATE,
    UNKNOWN_FIELD,
    MISSING_VALUE,
    INVALID_VALUE,
    TOO_FEW,
    TOO_MANY,
    CONFLICT,
    UNSUPPORTED,
    CP1_INVALID_ID,
    CP2_EMPTY_FORMULA,
    CP3_EMPTY_INPUTS,
    CP4_INVALID_INPUT_KEY,
    CP5_FORMULA_TOO_LONG,
    CP6_EMPTY_INPUT_NAME
  }

  @Override
  public String toString() {
    return "[" + code + "] " + message;
  }
}
