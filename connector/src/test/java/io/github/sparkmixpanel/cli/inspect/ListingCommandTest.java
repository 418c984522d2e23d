package io.github.sparkmixpanel.cli.inspect;

import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static io.github.sparkmixpanel.testing.Replies.reply;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.cli.Run;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.TempHome;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Command;

class ListingCommandTest {
  @RegisterExtension final TempHome home = new TempHome();
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();

  @Test
  void printsTheRowsAndMakesNoDatabase() throws IOException {
    mixpanel.answer(reply("['pro','free']"));

    Run run = run("inspect values --property plan --event Buy --limit 2 -f csv").succeeded();

    assertThat(run.out()).isEqualTo("value\npro\nfree\n");
    assertThat(mixpanel.requests().get(0).getUrl()).contains("name=plan&event=Buy&limit=2");
    assertThat(home.resolve(".mp")).doesNotExist();
  }

  @Test
  void everyListingHasACommand() {
    assertThat(ListingCommand.class.getPermittedSubclasses())
        .hasSameSizeAs(Resource.LISTINGS)
        .isSubsetOf(InspectCommands.class.getAnnotation(Command.class).subcommands());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "inspect values | --property is required",
        "inspect events --limit 0 | --limit is '0'",
        "inspect annotations --from today --to-date yesterday | --from is 'today': it is after --to",
        "inspect bookmarks --ids 1 --ids x | --ids is"
      })
  void badFlagsAreNamed(String line, String message) throws IOException {
    assertThat(run(line).failedWith(3)).contains(message);
    assertThat(mixpanel.requests()).isEmpty();
  }

  private Run run(String line) throws IOException {
    Map<String, String> environment = home.environment();
    environment.putAll(Run.environmentOf(mixpanel));
    return Run.in(environment, Run.argumentsOf("mp-spark " + line));
  }

  @Test
  void theAppApisLimitIsNotBlamedOnTheProjectsQuota() {
    mixpanel.answer(status(429));

    Run run =
        Run.in(Run.environmentOf(mixpanel), "inspect", "bookmarks", "--max-rate-limit-wait", "0s");

    assertThat(run.failedWith(5)).contains("per user").doesNotContain("60 requests");
  }
}
