package io.github.sparkmixpanel.cli.fetch;

import picocli.CommandLine.Command;

/** Groups the fetches. */
@Command(
    name = "fetch",
    description = "Fetch events or profiles into the database, or to stdout.",
    footer = {
      "mp-spark fetch events --from 2025-01-01 --to 2025-01-31",
      "mp-spark fetch profiles --replace"
    },
    subcommands = {FetchEventsCommand.class, FetchProfilesCommand.class})
public final class FetchCommands {}
