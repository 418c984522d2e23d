package io.github.sparkmixpanel.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.cli.Run;
import io.github.sparkmixpanel.testing.Exports;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OutputTest {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  @Test
  void jsonKeepsEveryValueAndStaysValid() {
    List<Object> row =
        Arrays.asList(
            null,
            Double.NaN,
            1e7,
            new BigDecimal("1E+3"),
            LocalDateTime.of(2025, 1, 2, 3, 4),
            new byte[] {1, 2},
            new JsonText("{\"a\":\n1.10}"),
            Map.of(1, Arrays.asList("é\"\n", null)),
            Optional.of(true));

    output(OutputFormat.JSONL)
        .rows(List.of("a", "a", "a_2", "d", "e", "f", "g", "h", "i"), List.of(row));

    assertThat(printed())
        .isEqualTo(
            Exports.json(
                "{'a':null,'a_3':'NaN','a_2':10000000,'d':1000,'e':'2025-01-02T03:04:00','f':'AQI=',"
                    + "'g':{'a': 1.10},'h':{'1':['é\\'\\n',null]},'i':true}\n"));
  }

  @Test
  void jsonIsAnArrayEvenOfNoRows() {
    output(OutputFormat.JSON).rows(List.of("n"), List.of());
    output(OutputFormat.JSON).rows(List.of("n"), List.of(List.of(1), List.of(2)));

    assertThat(printed()).isEqualTo("[]\n[\n  {\n    \"n\": 1\n  },\n  {\n    \"n\": 2\n  }\n]\n");
  }

  @Test
  void csvQuotesWhatNeedsItAndTellsNullFromEmpty() {
    output(OutputFormat.CSV)
        .rows(
            List.of("a,b", "c", "c", "d", "e"),
            List.of(Arrays.asList("say \"hi\"", null, "", "x\ny", List.of(1, 2))));

    assertThat(printed())
        .isEqualTo("\"a,b\",c,c,d,e\n\"say \"\"hi\"\"\",,\"\",\"x\ny\",\"[1,2]\"\n");
  }

  @Test
  void aTableIsAlignedAndHoldsNoControlCharacter() {
    output(OutputFormat.TABLE)
        .rows(
            List.of("name\t", "n"),
            List.of(List.of("\033[2J\n", 5), List.of("東京", 100), Arrays.asList("\u009b", null)));

    assertThat(printed().lines())
        .containsExactly(
            "name\\t       n",
            "-----------  ---",
            "\\u001b[2J\\n    5",
            "東京         100",
            "\\u009b");
  }

  @Test
  void oneObjectHasAFormInEveryFormat() {
    Stream.of(OutputFormat.values())
        .forEach(format -> output(format).object(new OutputFields().add("table", "t").add("n", 2)));

    assertThat(printed().lines())
        .containsExactly(
            "table  t",
            "n      2",
            "{",
            "  \"table\": \"t\",",
            "  \"n\": 2",
            "}",
            "{\"table\":\"t\",\"n\":2}",
            "table,n",
            "t,2");
  }

  private Output output(OutputFormat format) {
    return new Output(
        Run.terminal(Map.of(), out, OutputStream.nullOutputStream()),
        OutputChoice.of(format),
        note -> {});
  }

  private String printed() {
    return out.toString(UTF_8);
  }
}
