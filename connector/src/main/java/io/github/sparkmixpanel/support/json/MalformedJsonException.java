package io.github.sparkmixpanel.support.json;

/** A record is not what its reader expects. The message never quotes the record's values. */
public final class MalformedJsonException extends Exception {
  private static final long serialVersionUID = 1;

  private enum Kind {
    WHOLE,
    POSSIBLY_CUT,
    FOREIGN
  }

  private final Kind kind;

  private MalformedJsonException(String reason, Kind kind) {
    super(reason, null, false, false);
    this.kind = kind;
  }

  /** The record is complete, so fetching it again would not help. */
  public static MalformedJsonException whole(String reason) {
    return new MalformedJsonException(reason, Kind.WHOLE);
  }

  /** The record could be the place where a transfer broke off. */
  public static MalformedJsonException possiblyCut(String reason) {
    return new MalformedJsonException(reason, Kind.POSSIBLY_CUT);
  }

  /** The record is a sound one of another kind. The reason says how to read those. */
  public static MalformedJsonException foreign(String reason) {
    return new MalformedJsonException(reason, Kind.FOREIGN);
  }

  public boolean mayBeCut() {
    return kind == Kind.POSSIBLY_CUT;
  }

  public boolean isForeign() {
    return kind == Kind.FOREIGN;
  }
}
