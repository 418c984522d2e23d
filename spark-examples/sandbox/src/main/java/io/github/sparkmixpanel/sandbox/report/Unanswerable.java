package io.github.sparkmixpanel.sandbox.report;

/** A query that is malformed, or that asks for more than the sandbox computes. */
public final class Unanswerable extends RuntimeException {
  private static final long serialVersionUID = 1;

  Unanswerable(String message) {
    super(message);
  }

  public static Unanswerable notComputed(String part) {
    return new Unanswerable("The sandbox does not compute " + part);
  }
}
