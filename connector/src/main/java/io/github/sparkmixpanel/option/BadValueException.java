package io.github.sparkmixpanel.option;

/** Carries a parser's advice to {@link Option}, which adds the option's name and the value. */
public final class BadValueException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String fix;

  public BadValueException(String fix) {
    super(fix);
    this.fix = fix;
  }

  public String fix() {
    return fix;
  }
}
