package io.github.sparkmixpanel.cli;

import static io.github.sparkmixpanel.testing.Replies.reply;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.testing.MockMixpanel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Replies far below the limit on length, in a JVM whose heap they would exhaust. */
class SmallHeapTest {
  private static final String[] REFUSAL = {"more than 16 MB of memory", "spark.driver.memory"};

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @TempDir Path home;

  @Test
  void smallObjectsAreReadOrRefusedByTheirNumber() throws IOException {
    mixpanel.answer(reply(funnels(10_000)), reply(funnels(200_000)));

    assertThat(run("inspect", "funnels", "-f", "csv")).contains("\n1,\n");
    assertThat(run("inspect", "funnels")).contains(REFUSAL);
    assertThat(mixpanel.requests()).hasSize(2);
  }

  /** Each child's path repeats the long name of the root. */
  @Test
  void rowsThatOutgrowTheirReplyAreRefused() throws IOException {
    String child = "{'step':{'event':'B'}}";
    mixpanel.answer(
        reply(
            "{'trees':[{'root':{'step':{'event':'%s'},'children':[%s]}}]}"
                .formatted("A".repeat(100_000), (child + ",").repeat(2000) + child)));

    assertThat(run("query", "flow", "--event=A", "--mode=tree")).contains(REFUSAL);
  }

  private static String funnels(int count) {
    return "[" + "{'funnel_id':1},".repeat(count) + "{'funnel_id':2}]";
  }

  private String run(String... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx64m",
                "-XX:+UseG1GC",
                "-XX:TieredStopAtLevel=1",
                "-Duser.home=" + home,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    command.addAll(List.of(arguments));
    ProcessBuilder process = new ProcessBuilder(command).redirectErrorStream(true);
    process.environment().clear();
    process.environment().putAll(Run.environmentOf(mixpanel));
    process.environment().put("HOME", home.toString());
    return new String(process.start().getInputStream().readAllBytes(), UTF_8);
  }
}
