package io.github.sparkmixpanel.cli.account;

import io.github.sparkmixpanel.account.Bridges;
import io.github.sparkmixpanel.cli.flags.SessionFlags;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The commands under {@code account} that work on bridge files. */
final class BridgeCommands {
  private BridgeCommands() {}

  @Command(
      name = "export-bridge",
      description = "Write an account's credentials, in clear, to a file for another machine.",
      footer = "mp-spark account export-bridge --account team --to bridge.json")
  static final class Export implements CommandAction {
    @Mixin private final SessionFlags sessionFlags = new SessionFlags();

    @Option(names = "--to", paramLabel = "PATH", description = "Default: ${DEFAULT-VALUE}.")
    private Path to = Path.of("mixpanel_auth.json");

    @Override
    public void run(Invocation invocation) {
      invocation.note(
          "Wrote "
              + invocation.accounts().bridges().export(sessionFlags.get(invocation), to).file()
              + ".");
    }
  }

  @Command(
      name = "remove-bridge",
      description = "Delete a bridge file.",
      footer = "mp-spark account remove-bridge --at bridge.json")
  static final class Remove implements CommandAction {
    @Option(names = "--at", paramLabel = "PATH", description = "Default: the one in use.")
    private @Nullable Path at;

    @Override
    public void run(Invocation invocation) {
      Bridges bridges = invocation.accounts().bridges();
      boolean removed = at == null ? bridges.remove() : bridges.remove(at);
      invocation.note(removed ? "Removed the bridge file." : "There was no bridge file.");
    }
  }
}
