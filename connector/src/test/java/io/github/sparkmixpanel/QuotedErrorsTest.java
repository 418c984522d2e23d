package io.github.sparkmixpanel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A user searches Troubleshooting for the words of an error, so the code must still have them. */
class QuotedErrorsTest {

  private static final Path PAGE = Path.of("../docs/guide/troubleshooting.md");
  private static final Pattern FIRST_CELL = Pattern.compile("(?m)^\\| (.+?) \\|");
  private static final Pattern CODE_SPAN = Pattern.compile("`([^`]+)`");
  private static final Pattern OF_ANOTHER_PROGRAM =
      Pattern.compile("\\((Spark|Java|Hadoop|Mixpanel)'s\\)");

  @Test
  void theCodeHasEveryErrorThatTroubleshootingQuotes() throws IOException {
    String code = code();

    assertThat(quotedParts())
        .hasSizeGreaterThan(50)
        .filteredOn(part -> !code.contains(part))
        .isEmpty();
  }

  /** Returns the text between the ellipses. A code span of one word is an option, not a quote. */
  private static List<String> quotedParts() throws IOException {
    return FIRST_CELL
        .matcher(Files.readString(PAGE))
        .results()
        .map(row -> row.group(1))
        .filter(cell -> !OF_ANOTHER_PROGRAM.matcher(cell).find())
        .flatMap(cell -> CODE_SPAN.matcher(cell).results().map(span -> span.group(1)))
        .filter(quote -> quote.contains(" "))
        .flatMap(quote -> Stream.of(quote.split("…")))
        .map(String::strip)
        .toList();
  }

  /** Returns the connector's source, with the pieces of each long string joined. */
  private static String code() throws IOException {
    StringBuilder code = new StringBuilder();
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        code.append(Files.readString(file).replaceAll("\"\\s*\\+\\s*\"", ""));
      }
    }
    return code.toString();
  }
}
