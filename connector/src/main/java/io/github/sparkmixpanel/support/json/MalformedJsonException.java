package io.github.sparkmixpanel.support.json;

/** A record is not what its reader expects. The message never quotes the record's values. */
public final class MalformedJsonException extends Exception {
  private static final long serialVersionUID = 1;

  private final boolean mayBeCut;

  private MalformedJsonException(String reason, boolean mayBeCut) {
    super(reason, null, false, false);
    this.mayBeCut = mayBeCut;
  }

  /** The record is complete, so fetching it again would not help. */
  public static MalformedJsonException whole(String reason) {
    return new MalformedJsonException(reason, false);
  }

  /** The record could be the place where a transfer broke off. */
  public static MalformedJsonException possiblyCut(String reason) {
    return new MalformedJsonException(reason, true);
  }

  public boolean mayBeCut() {
    return mayBeCut;
  }
}
