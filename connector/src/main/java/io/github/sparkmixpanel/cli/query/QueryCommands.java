package io.github.sparkmixpanel.cli.query;

import picocli.CommandLine.Command;

/** Groups SQL and the reports. */
@Command(
    name = "query",
    description = "Run SQL on the database, or a report in Mixpanel or on a table.",
    footer = {
      "mp-spark query sql 'SELECT count(*) FROM events'",
      "mp-spark query insights --events Purchase"
    },
    subcommands = {
      SqlCommand.class,
      ReportCommand.Insights.class,
      ReportCommand.Funnel.class,
      ReportCommand.Retention.class,
      ReportCommand.Flow.class
    })
public final class QueryCommands {}
