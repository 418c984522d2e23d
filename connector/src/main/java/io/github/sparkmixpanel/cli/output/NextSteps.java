package io.github.sparkmixpanel.cli.output;

/** The commands to which several messages send the user. */
public final class NextSteps {
  public static final String LOG_IN = "Run 'mp-spark login' first.";
  public static final String GET_DATA = "Run 'mp-spark sync --from DATE' to get events.";

  private NextSteps() {}
}
