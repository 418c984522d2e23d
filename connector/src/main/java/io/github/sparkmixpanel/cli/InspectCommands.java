package io.github.sparkmixpanel.cli;

import picocli.CommandLine.Command;

/** Groups the commands that show what there is. */
@Command(
    name = "inspect",
    description = "Look at the database and its tables.",
    footer = {"mp-spark inspect tables -f table", "mp-spark inspect sample --table events"},
    subcommands = {
      InfoCommand.class,
      TablesCommand.class,
      SchemaCommand.class,
      SampleCommand.class,
      DropCommand.class
    })
final class InspectCommands {}
