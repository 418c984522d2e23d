package io.github.sparkmixpanel.cli.push;

import picocli.CommandLine.Command;

/** Groups the commands that write to Mixpanel. */
@Command(
    name = "push",
    description = "Send a table of the database to Mixpanel.",
    footer = {
      "mp-spark push events orders --project 12345 --dry-run",
      "mp-spark push profiles scores --project 12345"
    },
    subcommands = {PushCommand.Events.class, PushCommand.Profiles.class})
public final class PushCommands {}
