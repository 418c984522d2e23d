package io.github.sparkmixpanel.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.cli.flags.FlagNames;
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
        "inspect tables -w 1 | -w goes before the command, straight after mp-spark. After it, write --workspace",
        "-p 1 inspect tables --project 2 | --project is given twice",
        "help fetch evnts | Did you mean events?",
        "completion fish | give bash or zsh",
        "inspect schema a -t b | keep one",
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
  void theBareCommandShowsItsHelp() {
    assertThat(Run.of().succeeded().out()).isEqualTo(Run.of("--help").out());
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
  void globalFlagsMayFollowTheCommandUnlessItHasTheirName() {
    assertThat(
            scope(Map.of(), "-a", "me", "fetch", "-p", "1", "events", "-w", "x", "--workspace=2"))
        .containsExactly("--account=me", "--project=1", "--workspace=2");
    assertThat(scope(Map.of(), "inspect", "schema", "-t", "events", "--target", "prod"))
        .containsExactly("--target=prod");
    assertThat(scope(Map.of(), "target", "add", "t", "-p", "1")).isEmpty();
    assertThat(Run.of("inspect", "tables", "--path", folder + "/missing.db", "-v").err())
        .contains("\tat ");
  }

  @Test
  void helpIsACommandToo() {
    assertThat(Run.of("help", "query", "funnel").succeeded())
        .isEqualTo(Run.of("query", "funnel", "--help"));
    assertThat(Run.of("help").succeeded()).isEqualTo(Run.of("--help"));
  }

  @Test
  void aRealShellCompletesCommandsFlagsAndFormats() throws Exception {
    Path script =
        Files.writeString(folder.resolve("completion"), Run.of("completion").succeeded().out());
    String probe =
        """
        source "$0"
        for COMP_LINE in 'mp-spark sy' 'mp-spark sync --ref' 'mp-spark inspect tables -f c'; do
          COMP_WORDS=($COMP_LINE); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
          _complete_mp-spark; echo "${COMPREPLY[@]}"
        done""";

    Process bash = new ProcessBuilder("bash", "-c", probe, script.toString()).start();

    assertThat(bash.inputReader().lines()).containsExactly("sync", "--refresh-from", "csv");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "sync --from today | '' | Run 'mp-spark login', or set MP_USERNAME",
        "query insights --events A | '' | Run 'mp-spark login', or set MP_USERNAME",
        "inspect tables | '' | Run 'mp-spark login', or give --project or --path",
        "inspect tables -p 1 | '' | does not exist yet. Run 'mp-spark sync --from DATE'",
        "inspect events | MP_OAUTH_TOKEN | Give --project, or run 'mp-spark project list'",
        "inspect events | MP_SECRET | needs both MP_USERNAME and MP_SECRET"
      })
  void aNewUserIsToldWhichCommandComesNext(String line, String variable, String advice) {
    Map<String, String> environment =
        Map.of(
            "HOME",
            folder.toString(),
            "MP_API_BASE_URL",
            "http://127.0.0.1:9",
            variable,
            "made-up");

    assertThat(Run.in(environment, line.split(" ")).failedWith(1))
        .contains(advice)
        .hasLineCount(1)
        .doesNotContain("project_id");
  }

  @Test
  void messagesNameFlagsButLeaveValuesAndPathsAlone() {
    FlagNames names =
        new FlagNames(
            CommandTree.whole()
                .getSubcommands()
                .get("fetch")
                .getSubcommands()
                .get("events")
                .getCommandSpec()
                .options());

    assertThat(
            names.in(
                "Option 'where' is 'to_date': set lock_timeout, project_id or max_workers for /a/to_date and to_date.db. Set merge_schema = true."))
        .isEqualTo(
            "--where is 'to_date': set --lock-timeout, --project or --workers for /a/to_date and to_date.db. Give --merge-schema.");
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
    System.Logger library = System.getLogger("io.github.sparkmixpanel.cli.Example");

    WarningLines.during(
        Run.terminal(Map.of(), OutputStream.nullOutputStream(), err),
        new FlagNames(List.of()),
        () -> {
          library.log(Level.INFO, "Chatter");
          library.log(Level.WARNING, "Waiting\nfor \033[31m{0}", "Mixpanel");
        });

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
