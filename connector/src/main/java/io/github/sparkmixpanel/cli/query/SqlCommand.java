package io.github.sparkmixpanel.cli.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.SqlResult;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.flags.DatabaseFlags;
import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.JsonColumns;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.output.Terminal;
import io.github.sparkmixpanel.cli.output.ValueWriter;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.support.io.Utf8Stream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code query sql}. */
@Command(
    name = "sql",
    description = "Run DuckDB SQL on the database, which is opened read-only.",
    footer = {
      "mp-spark query sql 'SELECT event_name, count(*) FROM events GROUP BY ALL' -f table",
      "mp-spark query sql --file revenue.sql --scalar"
    })
final class SqlCommand implements CommandAction {
  private static final int MAX_FILE_BYTES = 16 << 20;

  @Parameters(arity = "0..1", paramLabel = "QUERY", description = "The SQL.")
  private @Nullable String query;

  @Option(
      names = {"-F", "--file"},
      paramLabel = "FILE",
      description = "Read the SQL from a file, or from stdin if that is -.")
  private @Nullable String file;

  @Option(
      names = {"-s", "--scalar"},
      description = "Print the query's one value, bare.")
  private boolean scalar;

  @Mixin private final DatabaseFlags database = new DatabaseFlags();
  @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.JSON);

  @Override
  public void run(Invocation invocation) {
    String statement = statement(invocation.terminal());
    try (Workspace workspace = database.openToRead(invocation)) {
      if (scalar) {
        invocation
            .terminal()
            .print(ValueWriter.text(workspace.sqlScalar(statement)).orElse("") + "\n");
      } else {
        SqlResult result = JsonColumns.query(workspace, statement);
        invocation.output(format.get()).rows(result.columns(), result.rows());
      }
    }
  }

  private String statement(Terminal terminal) {
    if (query != null && file != null) {
      throw CommandFailure.usage("Both a query and --file are given: keep one.");
    }
    String statement = file == null ? query : read(file, terminal);
    if (statement == null || statement.isBlank()) {
      throw CommandFailure.usage(
          "There is no SQL to run: give a query in quotes, or --file with one in it.");
    }
    if (statement.indexOf('\0') >= 0) {
      throw CommandFailure.usage(
          "The SQL holds a NUL character, where DuckDB would stop reading: remove it.");
    }
    return statement;
  }

  private static String read(String file, Terminal terminal) {
    try (InputStream in =
        Utf8Stream.of(file.equals("-") ? terminal.in() : Files.newInputStream(Path.of(file)))) {
      byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
      if (bytes.length > MAX_FILE_BYTES) {
        throw badFile(file, "it is over 16 MB; give a file of SQL");
      }
      // Inside a string, the line ends of Windows would change the result.
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString().replaceAll("\r\n?", "\n");
    } catch (CharacterCodingException e) {
      throw badFile(file, "it is not Unicode text; save it as UTF-8");
    } catch (NoSuchFileException e) {
      throw badFile(file, "there is no such file; check the path");
    } catch (IOException e) {
      throw badFile(file, "it cannot be read (" + e + "); give a file of SQL");
    }
  }

  private static CommandFailure badFile(String file, String fix) {
    return CommandFailure.usage("--file is '" + file + "': " + fix + ".");
  }
}
