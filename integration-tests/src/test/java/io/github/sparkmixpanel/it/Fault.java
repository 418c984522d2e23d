package io.github.sparkmixpanel.it;

/** A way in which one attempt at an export goes wrong. */
enum Fault {
  /** A TCP reset in the middle of the body. */
  RESET,
  /** The connection closes in the middle of the body. */
  CUT,
  /** Silence in the middle of the body, until the client gives up. */
  STALL,
  /** A well-ended HTTP body whose gzip stream stops short. */
  TRUNCATED_GZIP,
  /** A well-ended body: some rows, then Mixpanel's notice. */
  TERMINATED_EARLY,
  /** A well-ended body that stops inside a line. */
  HALF_A_LINE,
  /** HTTP 500, 502, 503 or 504. */
  SERVER_ERROR,
  /** HTTP 429, with or without Retry-After. */
  THROTTLED
}
