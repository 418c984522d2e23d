package io.github.sparkmixpanel.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.it.job.Check;
import io.github.sparkmixpanel.sandbox.Endpoint;
import io.github.sparkmixpanel.sandbox.Reply;
import io.github.sparkmixpanel.sandbox.Sandbox;
import io.github.sparkmixpanel.sandbox.Shop;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.node.ObjectNode;

class FlatMemoryTest {
  private static final long EXPORT_BYTES = Long.getLong("export.megabytes", 1536) << 20;

  record Totals(long events, long propertyBytes) {}

  @Test
  void anExportSeveralTimesTheHeapStreamsThroughOneTask(@TempDir Path home) throws Exception {
    Check check = Check.LARGE_EXPORT;
    List<ObjectNode> day =
        new Shop(1, 500).on(check.from()).map(event -> event.exported(true)).toList();
    byte[] block =
        day.stream().map(line -> line + "\n").collect(Collectors.joining()).getBytes(UTF_8);
    long propertyBytes =
        day.stream()
            .mapToLong(line -> line.get("properties").toString().getBytes(UTF_8).length)
            .sum();
    long repeats = EXPORT_BYTES / block.length + 1;
    Endpoint large = request -> Reply.gzippedText(new RepeatedGzip(block, repeats));
    Submission submission =
        new Submission(SparkHome.SPARK_3, Build.JDK, Submission.LOCAL, Submission.Login.SPARK_CONF);

    try (Sandbox sandbox = Sandbox.builder().aroundExport(shop -> large).start()) {
      CheckResults results = submission.run(sandbox, home, List.of(check));

      assertThat(results.rows(check, Totals.class))
          .containsExactly(new Totals(repeats * day.size(), repeats * propertyBytes));
      assertThat(sandbox.requests()).hasSize(1);
    }
  }
}
