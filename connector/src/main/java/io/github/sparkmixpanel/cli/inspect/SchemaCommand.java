package io.github.sparkmixpanel.cli.inspect;

import io.github.sparkmixpanel.ColumnInfo;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.flags.DatabaseFlags;
import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.flags.TableFlag;
import io.github.sparkmixpanel.cli.output.JsonColumns;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.cli.runtime.OpenTables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code inspect schema}. */
@Command(
    name = "schema",
    description = "List a table's columns and their types.",
    footer = "mp-spark inspect schema events --sample")
final class SchemaCommand implements CommandAction {
  @Mixin private final TableFlag table = new TableFlag();

  @Option(names = "--sample", description = "Add each column's value in the first row.")
  private boolean sample;

  @Mixin private final DatabaseFlags database = new DatabaseFlags();
  @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.JSON);

  @Override
  public void run(Invocation invocation) {
    String name = table.name();
    try (Workspace workspace = database.openToRead(invocation)) {
      List<ColumnInfo> columns = workspace.schema(name);
      List<List<@Nullable Object>> first =
          sample
              ? JsonColumns.query(
                      workspace,
                      "SELECT * FROM " + OpenTables.sqlName(workspace, name) + " LIMIT 1")
                  .rows()
              : List.of();
      List<String> heads = sample ? List.of("name", "type", "sample") : List.of("name", "type");
      List<List<Object>> rows = new ArrayList<>();
      for (int i = 0; i < columns.size(); i++) {
        Optional<Object> value =
            first.isEmpty() ? Optional.empty() : Optional.ofNullable(first.get(0).get(i));
        rows.add(
            List.<Object>of(columns.get(i).name(), columns.get(i).type(), value)
                .subList(0, heads.size()));
      }
      invocation.output(format.get()).rows(heads, rows);
    }
  }
}
