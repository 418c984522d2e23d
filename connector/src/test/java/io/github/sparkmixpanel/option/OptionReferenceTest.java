package io.github.sparkmixpanel.option;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the tables in docs/reference/options.md equal to the declarations. */
class OptionReferenceTest {
  private static final Path PAGE = Path.of("../docs/reference/options.md");
  private static final String MARKER =
      "<!-- Generated from here on: mvn test -pl connector -Dtest=OptionReferenceTest -Drewrite -->\n";

  @Test
  void theReferenceIsCurrent() throws IOException {
    String page = Files.readString(PAGE).replace("\r\n", "\n");
    String expected = page.substring(0, page.indexOf(MARKER)) + MARKER + tables();
    if (System.getProperty("rewrite") != null) {
      page = Files.readString(Files.writeString(PAGE, expected));
    }

    assertThat(page).as(MARKER).isEqualTo(expected);
  }

  private static String tables() {
    Stream<OptionGroup> ofResources =
        Arrays.stream(Resource.values()).flatMap(resource -> resource.groups().stream());
    Stream<OptionGroup> ofWrites =
        Arrays.stream(Resource.values()).flatMap(resource -> resource.groupsOfWrite().stream());
    return Stream.of(ofResources, ofWrites, Stream.of(DuckDbOptions.GROUP))
        .flatMap(groups -> groups)
        .distinct()
        .map(OptionReferenceTest::table)
        .collect(joining());
  }

  private static String table(OptionGroup group) {
    return "\n## %s\n\n| Option | Meaning | Value | Default |\n|---|---|---|---|\n"
            .formatted(group.title())
        + group.options().stream().map(OptionReferenceTest::row).collect(joining());
  }

  private static String row(Option<?> option) {
    String names =
        Stream.concat(Stream.of(option.name()), option.aliases().stream())
            .collect(joining("`, `", "`", "`"));
    String variable =
        Environment.variableFor(option).map(v -> " Variable: `" + v + "`.").orElse("");
    return "| %s | %s | %s | %s |\n"
        .formatted(
            names,
            option.doc() + variable,
            option.type().expected() + (option.isSecret() ? "; masked" : ""),
            option.defaultText().map(text -> "`" + text + "`").orElse(""));
  }
}
