package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.Fetch;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.Accounts;
import io.github.sparkmixpanel.account.Login;
import io.github.sparkmixpanel.account.LoginResult;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.io.Writer;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The whole OAuth flow against the sandbox, which checks the verifier and rotates its tokens. */
class BrowserLoginTest {
  private static final LocalDate DAY = LocalDate.of(2025, 3, 1);

  private static final HttpClient BROWSER =
      HttpClient.newBuilder().followRedirects(HttpClient.Redirect.ALWAYS).build();

  @TempDir Path home;

  @Test
  void aLoginReadsFromSparkWithNoCredentialsAndRenewsItself() throws Exception {
    // Always within 30 s of its end, so that each use renews it.
    try (Sandbox sandbox = Sandbox.builder().tokenLifetime(Duration.ofSeconds(29)).start()) {
      Map<String, String> variables = variables(sandbox);
      List<Integer> pages = new ArrayList<>();

      LoginResult result =
          Accounts.withEnvironment(variables)
              .login(Login.detect().prompt(page -> pages.add(open(page))));

      assertThat(pages).containsExactly(200);
      assertThat(result.account())
          .isEqualTo(
              Account.browser("sandbox-shop", Region.US)
                  .withDefaultProject(Long.parseLong(Sandbox.PROJECT_ID)));
      try (Workspace workspace =
          Workspace.builder().environment(variables).spark(LocalSpark.session()).open()) {
        for (String table : List.of("first", "second")) {
          assertThat(workspace.fetchEvents(Fetch.into(table).from(DAY).to(DAY)).orThrow().rows())
              .isEqualTo(sandbox.truth(DAY, DAY).count());
        }
      }
      assertThat(sandbox.requests())
          .allMatch(request -> request.status() < 400)
          .filteredOn(request -> request.request().parameter("refresh_token").isPresent())
          .hasSizeGreaterThan(1);
    }
  }

  @Test
  void theJarLogsInWithAPastedAddressAndReusesItsRegistration() throws Exception {
    try (Sandbox sandbox = Sandbox.builder().start()) {
      Accounts.withEnvironment(variables(sandbox))
          .login(Login.browser().name("me").prompt(BrowserLoginTest::open));
      Accounts.withEnvironment(variables(sandbox)).logout("me");
      ProcessBuilder command =
          new ProcessBuilder(
              Build.JDK.resolve("bin/java").toString(),
              "-jar",
              Build.CONNECTOR_JAR.toString(),
              "login",
              "--name",
              "me",
              "--no-browser");
      command.environment().clear();
      command.environment().putAll(variables(sandbox));
      Process login = command.directory(home.toFile()).start();

      try {
        URI page =
            URI.create(
                login
                    .errorReader()
                    .lines()
                    .filter(line -> line.startsWith("http"))
                    .findFirst()
                    .orElseThrow());
        String address =
            HttpClient.newHttpClient()
                .send(HttpRequest.newBuilder(page).build(), HttpResponse.BodyHandlers.discarding())
                .headers()
                .firstValue("Location")
                .orElseThrow();
        try (Writer stdin = login.outputWriter()) {
          // Wrong pastes do not end the login.
          stdin.write(page + "\nsome words\n" + address + "x\n" + address + "\n");
        }
        assertThat(login.waitFor()).isZero();
      } finally {
        login.destroyForcibly();
      }

      assertThat(Accounts.withEnvironment(variables(sandbox)).test("me").isOk()).isTrue();
      assertThat(sandbox.requests())
          .filteredOn(request -> request.request().path().contains("register"))
          .hasSize(1);
    }
  }

  private Map<String, String> variables(Sandbox sandbox) {
    return Map.of("HOME", home.toString(), "MP_API_BASE_URL", sandbox.baseUrl());
  }

  private static int open(URI page) {
    return BROWSER
        .sendAsync(HttpRequest.newBuilder(page).build(), HttpResponse.BodyHandlers.discarding())
        .join()
        .statusCode();
  }
}
