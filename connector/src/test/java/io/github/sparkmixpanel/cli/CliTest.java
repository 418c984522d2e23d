package io.github.sparkmixpanel.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.cli.output.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CliTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--secret hunter2 inspect tables", "--secret=hunter2 inspect tables",
            "inspect tables --secret hunter2",
        "inspect schema --password=hunter2", "inspect tables -Xhunter2", "inspect tables hunter2",
        "inspect drop -t a --force=hunter2", "query sql --token hunter2 -f nope",
            "inspect --secret hunter2"
      })
  void aStrayValueIsNeverRepeated(String line) {
    Run run = Run.of(line.split(" "));

    assertThat(run.failedWith(3)).doesNotContain("hunter2").contains("--help");
    assertThat(run.out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "fech events | Did you mean fetch?",
        "inspect tables --fromat csv | Unknown flag --fromat. Did you mean --format?",
        "inspect tables --project 1 | --project goes before the command",
        "inspect tables -f xml | 'xml' is not one of table, json, jsonl, csv",
        "inspect tables --path a --path b | --path is given twice",
        "inspect | A command is missing",
        "inspect schema | --table",
        "-p abc inspect tables | --project is 'abc': use a positive whole number",
        "--account= inspect tables | --account is empty",
        "-t prod -a me inspect tables | --target is 'prod'",
        "-t prod -p 1 inspect tables | --target is 'prod'",
        "-t prod -w 1 inspect tables | --target is 'prod'",
        "query sql caf\uFFFD | LC_ALL"
      })
  void badArgumentsExitWith3AndNameTheFix(String line, String message) {
    assertThat(Run.of(line.split(" ")).failedWith(3)).contains(message);
  }

  @Test
  void anArgumentThatStartsWithAnAtSignIsNotAFile() throws IOException {
    Path file = Files.writeString(folder.resolve("arguments"), "--version");

    assertThat(Run.of("@" + file).failedWith(3)).contains("Unknown command");
    assertThat(Run.of("--version").succeeded().out()).startsWith("mp-spark ");
  }

  @Test
  void aFlagWinsOverAVariableThatConflictsWithIt() {
    Map<String, String> both = Map.of("MP_ACCOUNT", "me", "MP_TARGET", "prod");

    assertThat(scope(Map.of("MP_ACCOUNT", "me"))).containsExactly("--account=me");
    assertThat(scope(Map.of("MP_ACCOUNT", "", "MP_TARGET", "prod")))
        .containsExactly("--target=prod");
    assertThat(scope(both, "-t", "test")).containsExactly("--target=test");
    assertThat(scope(both, "-a", "you")).containsExactly("--account=you");
    assertThat(scope(both, "-p", "1", "-w", "2"))
        .containsExactly("--account=me", "--project=1", "--workspace=2");
    assertThat(Run.in(both, "inspect", "tables").failedWith(3))
        .contains("MP_ACCOUNT and MP_TARGET");
  }

  @Test
  void onlyVerboseShowsAStackTrace() {
    String missing = folder.resolve("missing.db").toString();

    assertThat(Run.of("inspect", "tables", "--path", missing).failedWith(1)).hasLineCount(1);
    assertThat(Run.of("-v", "inspect", "tables", "--path", missing).err()).contains("\tat ");
  }

  @ParameterizedTest
  @CsvSource({
    "Broken pipe, 0, ''",
    "No space left on device, 1, 'Error: Cannot write to stdout: No space left on device'"
  })
  void aClosedPipeIsNoErrorButAFullDiskIs(String reason, int exitCode, String message) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();

    assertThat(Cli.run(Run.terminal(Map.of(), Run.failingWith(reason), err), "--help"))
        .isEqualTo(exitCode);
    assertThat(err.toString(UTF_8).strip()).isEqualTo(message);
  }

  @Test
  void aLibraryWarningIsOnePlainLine() {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    WarningLines lines =
        WarningLines.printOn(Run.terminal(Map.of(), OutputStream.nullOutputStream(), err));
    System.Logger library = System.getLogger("io.github.sparkmixpanel.cli.Example");
    library.log(Level.INFO, "Chatter");
    library.log(Level.WARNING, "Waiting\nfor \033[31m{0}", "Mixpanel");
    lines.close();

    assertThat(err.toString(UTF_8).lines())
        .containsExactly("Warning: Waiting for \\u001b[31mMixpanel");
  }

  private static List<String> scope(Map<String, String> environment, String... flags) {
    picocli.CommandLine root = CommandTree.whole();
    root.parseArgs(flags);
    Terminal terminal =
        Run.terminal(environment, OutputStream.nullOutputStream(), OutputStream.nullOutputStream());
    return root.<GlobalFlags>getCommand().invocation(terminal).selectionArguments();
  }
}
