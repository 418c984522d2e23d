package io.github.sparkmixpanel.account.config;

import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.Accounts;
import io.github.sparkmixpanel.account.Bridge;
import io.github.sparkmixpanel.account.Configs;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.Session;
import io.github.sparkmixpanel.account.Target;
import io.github.sparkmixpanel.error.ProjectNotFoundException;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.support.io.Folders;
import io.github.sparkmixpanel.testing.TempHome;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigFileTest {
  private static final Account TEAM =
      Account.serviceAccount("team", Region.EU, "sa.user", "s3cret").withDefaultProject(123);

  @RegisterExtension final TempHome home = new TempHome();

  private Accounts accounts() {
    return Accounts.withEnvironment(home.environment());
  }

  @Test
  void aNewConfigIsInTheClientsSpelling() throws IOException {
    accounts().add(TEAM);
    accounts().targets().add(Target.of("my.shop", "team", 456).withWorkspace(78));

    assertThat(home.read(Configs.FILE).lines().filter(line -> !line.isEmpty()))
        .containsExactly(
            "[active]",
            "account = \"team\"",
            "[accounts.team]",
            "type = \"service_account\"",
            "region = \"eu\"",
            "default_project = \"123\"",
            "username = \"sa.user\"",
            "secret = \"s3cret\"",
            "[targets.\"my.shop\"]",
            "account = \"team\"",
            "project = \"456\"",
            "workspace = 78");
  }

  @Test
  void aNewConfigIsPrivate() throws IOException {
    accounts().add(TEAM);

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(home.config())))
        .isEqualTo("rw-------");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(home.resolve(".mp"))))
        .isEqualTo("rwx------");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE"})
  void aConfigFromWindowsIsRead(String charset) {
    saveOnWindows(charset);

    assertThat(accounts().show("team")).isEqualTo(TEAM);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE"})
  void aConfigFromWindowsIsSavedAsTheClientReadsIt(String charset) {
    saveOnWindows(charset);

    accounts().targets().remove("shop");

    assertThat(home.read(Configs.FILE))
        .startsWith("[active]")
        .contains("region = \"eu\"", "default_project = \"123\"", "workspace = 77")
        .contains("pacer = false", "list = [1, {a = 2.5}]", "# mine")
        .doesNotContain("shop");
  }

  private void saveOnWindows(String charset) {
    String typed =
        Configs.USUAL
                .replace("\"eu\"", "\"EU\"")
                .replace("\"123\"", "123")
                .replace("= 77", "= \"77\"")
            + "# mine\n[settings]\npacer = false\n[other]\nlist = [1, {a = 2.5}]\n";
    home.write(
        Configs.FILE, ("\uFEFF" + typed.replace("\n", "\r\n")).getBytes(Charset.forName(charset)));
  }

  @net.jqwik.api.Property(tries = 200, seed = "6")
  void anySecretComesBack(@ForAll String text, @ForAll boolean quoted) throws IOException {
    Path folder = Files.createTempDirectory("home");
    Account account =
        Account.serviceAccount("a", Region.US, "u", (quoted ? "\"\"\"\n\u001b\\" : "s") + text);
    Accounts accounts = Accounts.withEnvironment(Map.of("HOME", folder.toString()));

    accounts.add(account);

    assertThat(accounts.list()).containsExactly(account);
    Folders.deleteQuietly(folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          secret = "s3cret"  | secret = s3cret     | line 10, is not valid TOML
          secret = "s3cret"  | secret = "s3cret    | line 10, is not valid TOML
          secret = "s3cret"  | secret = 12345      | line 10: accounts.team.secret is not usable
          secret = "s3cret"  | secert = "s3cret"   | line 10: accounts.team.secert is unknown
          secret = "s3cret"  | # none              | line 5: accounts.team.secret is missing
          region = "eu"      | region = "mars"     | line 7: accounts.team.region is 'mars': use one of us, eu, in
          workspace = 77     | project = "1"       | line 3: active.project is unknown
          """)
  void aBrokenConfigNamesTheLineAndNoSecret(String good, String bad, String message) {
    home.write(Configs.FILE, Configs.USUAL.replace(good, bad));

    assertThatThrownBy(() -> accounts().use(Selection.ofAccount("team")))
        .hasMessageContaining(message)
        .hasMessageNotContainingAny("s3cret", "12345");
    assertThat(home.read(Configs.FILE)).contains(bad);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "chmod 640 .mp/config.toml",
        "mv .mp/config.toml real && ln -s ../real .mp/config.toml",
        "mv .mp real && ln -s real .mp",
        "rm .mp/config.toml && ln -s nowhere .mp/config.toml",
        "head -c 1048576 /dev/zero >> .mp/config.toml"
      })
  void anUnsafeFileIsRefusedWithTheCommandThatFixesIt(String damage) throws Exception {
    home.write(Configs.FILE, Configs.USUAL);
    shell(damage);

    String message = failureOf(() -> accounts().list()).getMessage();
    assertThatThrownBy(() -> accounts().add(TEAM.withName("new"))).hasMessage(message);
    shell(message.substring(message.indexOf("Run: ") + "Run: ".length()));

    assertThat(accounts().add(TEAM.withName("new"))).isIn(accounts().list());
  }

  @Test
  void concurrentWritersLoseNothing() {
    List<CompletableFuture<Account>> adds =
        IntStream.range(0, 16)
            .mapToObj(
                i ->
                    CompletableFuture.supplyAsync(
                        () -> accounts().add(TEAM.withName("a" + i)),
                        job -> new Thread(job).start()))
            .toList();

    List<Account> added = adds.stream().map(CompletableFuture::join).toList();

    assertThat(accounts().list()).containsExactlyInAnyOrderElementsOf(added);
    assertThat(home.resolve(".mp").toFile().list())
        .containsExactlyInAnyOrder("config.toml", "config.toml.lock");
  }

  @Test
  void theActiveSessionFollowsTheClientsRules() {
    home.write(Configs.FILE, Configs.USUAL);

    assertThat(accounts().use(Selection.ofAccount("me")))
        .isEqualTo(Selection.ofAccount("me").withProject(200));
    assertThat(accounts().targets().use("shop"))
        .isEqualTo(Selection.ofAccount("team").withProject(456).withWorkspace(78));
    assertThat(accounts().show("team").defaultProject()).contains(456L);
    assertThat(accounts().use(Selection.ofProject(9)))
        .isEqualTo(Selection.ofAccount("team").withProject(9));

    assertThatThrownBy(() -> accounts().remove("team", false)).hasMessageContaining("targets shop");
    assertThat(accounts().remove("team", true)).containsExactly("shop");
    assertThat(accounts().active()).isEqualTo(Selection.NONE);
    assertThatThrownBy(() -> accounts().use(Selection.ofProject(9)))
        .isInstanceOf(ProjectNotFoundException.class);
  }

  @Test
  void badChangesAreRefused() {
    accounts().add(TEAM);

    assertThatThrownBy(() -> accounts().add(TEAM)).hasMessageContaining("already exists");
    assertThatThrownBy(() -> accounts().add(TEAM.withName("../up")))
        .hasMessageContaining("letters, digits");
    assertThatThrownBy(() -> accounts().add(Account.token("t", Region.US, " ")))
        .hasMessageContaining("token");
    assertThatThrownBy(() -> accounts().update("team", old -> Account.browser("team", Region.US)))
        .hasMessageContaining("keep its name and its type");
    assertThatThrownBy(() -> accounts().targets().add(Target.of("t", "nobody", 1)))
        .hasMessageContaining("no account");
    assertThat(accounts().list()).containsExactly(TEAM);
  }

  @Test
  void aBridgeCarriesALoginToAnotherHome() {
    Configs.logIn(home, Duration.ofHours(1));
    Path file = home.resolve("out/bridge.json");

    Bridge exported =
        accounts()
            .bridges()
            .export(Selection.ofAccount("me").withProject(5).withWorkspace(6), file);
    Accounts elsewhere =
        Accounts.withEnvironment(
            Map.of("HOME", home.resolve("other").toString(), "MP_AUTH_FILE", file.toString()));

    assertThat(home.read("out/bridge.json"))
        .startsWith("{\n  \"account\": {\n    \"default_project\": \"200\",")
        .contains("\"project\": \"5\"", "\"version\": 2", "\"workspace\": 6", "refresh-0")
        .containsPattern("\"expires_at\": \"[\\dT:-]+\\.\\d{6}\\+00:00\"");
    assertThat(elsewhere.bridges().load()).contains(exported);
    assertThat(elsewhere.session(Selection.NONE))
        .isEqualTo(new Session(exported.account(), 5, Optional.of(6L), Map.of()));
    assertThat(elsewhere.bridges().remove()).isTrue();
    assertThat(elsewhere.bridges().load()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"version": 1}                    | only version 2
          {"extra": 1}                      | extra is unknown
          {"account": {"secret": s3cret}}   | line 1, is not valid JSON
          []                                | account is missing
          {"account": {"name": "a", "type": "oauth_browser", "region": "us"}} | tokens is missing
          """)
  void aMalformedBridgeIsAnError(String json, String message) {
    Path file = home.write("bridge.json", json);

    assertThatThrownBy(() -> accounts().bridges().load(file))
        .hasMessageContaining(message)
        .hasMessageNotContaining("s3cret");
  }

  private void shell(String command) throws Exception {
    assertThat(
            new ProcessBuilder("sh", "-c", command)
                .directory(home.resolve("").toFile())
                .start()
                .waitFor())
        .isZero();
  }
}
