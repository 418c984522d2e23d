package io.github.sparkmixpanel.cli.account;

import picocli.CommandLine.Option;

/** The {@code --refresh} flag of the lists that an account keeps for a day. */
final class RefreshFlag {
  @Option(names = "--refresh", description = "Ask Mixpanel, though its answer is kept for a day.")
  private boolean refresh;

  boolean isSet() {
    return refresh;
  }
}
