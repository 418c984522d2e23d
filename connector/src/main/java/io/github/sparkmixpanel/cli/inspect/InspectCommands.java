package io.github.sparkmixpanel.cli.inspect;

import picocli.CommandLine.Command;

/** Groups the commands that show what there is. */
@Command(
    name = "inspect",
    description = "Look at the database's tables, or list what Mixpanel holds.",
    footer = {
      "mp-spark inspect tables -f table",
      "mp-spark inspect sample events",
      "mp-spark inspect events"
    },
    subcommands = {
      InfoCommand.class,
      TablesCommand.class,
      SchemaCommand.class,
      SampleCommand.class,
      DropCommand.class,
      ListingCommand.Events.class,
      ListingCommand.EventProperties.class,
      ListingCommand.PropertyValues.class,
      ListingCommand.Subproperties.class,
      ListingCommand.ProfileProperties.class,
      ListingCommand.Cohorts.class,
      ListingCommand.Funnels.class,
      ListingCommand.Bookmarks.class,
      ListingCommand.Annotations.class,
      ListingCommand.CustomProperties.class,
      ListingCommand.LookupTables.class,
      ListingCommand.Projects.class,
      ListingCommand.Workspaces.class
    })
public final class InspectCommands {}
