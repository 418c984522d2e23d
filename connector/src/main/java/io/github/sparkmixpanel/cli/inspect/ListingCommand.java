package io.github.sparkmixpanel.cli.inspect;

import io.github.sparkmixpanel.SqlResult;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.flags.OptionFlags;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.query.resource.TableQueries;
import java.time.Clock;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;

/** Prints a listing, with a flag for each of its options. */
abstract sealed class ListingCommand implements CommandAction {
  @Command(
      name = "events",
      description = "List the project's event names.",
      footer = "mp-spark inspect events --from '30 days ago' -f table")
  static final class Events extends ListingCommand {
    Events() {
      super(Resource.EVENT_NAMES);
    }
  }

  @Command(
      name = "properties",
      description = "List event properties.",
      footer = "mp-spark inspect properties --event Purchase")
  static final class EventProperties extends ListingCommand {
    EventProperties() {
      super(Resource.EVENT_PROPERTIES);
    }
  }

  @Command(
      name = "values",
      description = "List the values of an event property.",
      footer = "mp-spark inspect values --property country --event Purchase --limit 20")
  static final class PropertyValues extends ListingCommand {
    PropertyValues() {
      super(Resource.PROPERTY_VALUES);
    }
  }

  @Command(
      name = "subproperties",
      description = "List the keys inside a property that is a list of objects.",
      footer = "mp-spark inspect subproperties --property cart")
  static final class Subproperties extends ListingCommand {
    Subproperties() {
      super(Resource.SUBPROPERTIES);
    }
  }

  @Command(
      name = "profile-properties",
      description = "List profile properties and their types.",
      footer = "mp-spark inspect profile-properties")
  static final class ProfileProperties extends ListingCommand {
    ProfileProperties() {
      super(Resource.PROFILE_PROPERTIES);
    }
  }

  @Command(
      name = "cohorts",
      description = "List saved cohorts.",
      footer = "mp-spark inspect cohorts")
  static final class Cohorts extends ListingCommand {
    Cohorts() {
      super(Resource.COHORTS);
    }
  }

  @Command(
      name = "funnels",
      description = "List saved funnels.",
      footer = "mp-spark inspect funnels")
  static final class Funnels extends ListingCommand {
    Funnels() {
      super(Resource.FUNNELS);
    }
  }

  @Command(
      name = "bookmarks",
      description = "List saved reports.",
      footer = "mp-spark inspect bookmarks --bookmark-type insights")
  static final class Bookmarks extends ListingCommand {
    Bookmarks() {
      super(Resource.BOOKMARKS);
    }
  }

  @Command(
      name = "annotations",
      description = "List annotations.",
      footer = "mp-spark inspect annotations --from 2025-01-01")
  static final class Annotations extends ListingCommand {
    Annotations() {
      super(Resource.ANNOTATIONS);
    }
  }

  @Command(
      name = "custom-properties",
      description = "List custom properties and their formulas.",
      footer = "mp-spark inspect custom-properties")
  static final class CustomProperties extends ListingCommand {
    CustomProperties() {
      super(Resource.CUSTOM_PROPERTIES);
    }
  }

  @Command(
      name = "lookup-tables",
      description = "List the lookup tables.",
      footer = "mp-spark inspect lookup-tables")
  static final class LookupTables extends ListingCommand {
    LookupTables() {
      super(Resource.LOOKUP_TABLES);
    }
  }

  @Command(
      name = "projects",
      description = "List the projects that the account can reach.",
      footer = "mp-spark inspect projects --refresh")
  static final class Projects extends ListingCommand {
    Projects() {
      super(Resource.PROJECTS);
    }
  }

  @Command(
      name = "workspaces",
      description = "List the project's workspaces (data views).",
      footer = "mp-spark inspect workspaces")
  static final class Workspaces extends ListingCommand {
    Workspaces() {
      super(Resource.WORKSPACES);
    }
  }

  private final Resource listing;
  private final OptionFlags own = new OptionFlags();
  private final OptionFlags patience = OptionFlags.ofPatience();

  @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.JSON);

  private ListingCommand(Resource listing) {
    this.listing = listing;
  }

  @Override
  public void addFlags(CommandSpec command) {
    for (Option<?> option : OptionGroup.flatten(listing.ownGroups())) {
      // Also accept --from and --to, as a fetch does, and --property, as Mixpanel's mp does.
      own.add(
          option,
          Stream.concat(
                  option.aliases().stream(),
                  Stream.of(option.name().replaceFirst("_date$", ""), option.name()))
              .distinct()
              .map(OptionFlags::flagFor)
              .toArray(String[]::new));
    }
    own.addTo(command);
    patience.addTo(command);
  }

  @Override
  public void run(Invocation invocation) {
    Options options = own.checked();
    own.check(() -> TableQueries.plan(listing, options, Clock.systemUTC()));
    patience.checked();
    try (Workspace workspace = invocation.workspace().options(patience.given()).open()) {
      SqlResult table = workspace.list(Spelling.of(listing), own.given());
      invocation.output(format.get()).rows(table.columns(), table.rows());
    }
  }
}
