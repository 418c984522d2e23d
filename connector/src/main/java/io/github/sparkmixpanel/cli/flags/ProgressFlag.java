package io.github.sparkmixpanel.cli.flags;

import io.github.sparkmixpanel.cli.output.ProgressBar;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import picocli.CommandLine.Option;

/** The {@code --no-progress} flag. */
public final class ProgressFlag {
  @Option(names = "--no-progress", description = "Show no progress bar.")
  private boolean noProgress;

  public ProgressBar start(Invocation invocation) {
    return new ProgressBar(invocation.terminal(), !invocation.isQuiet() && !noProgress);
  }
}
