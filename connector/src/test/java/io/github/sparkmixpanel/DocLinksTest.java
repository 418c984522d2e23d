package io.github.sparkmixpanel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every link in the manual, and every page that the code mentions, must lead somewhere. */
class DocLinksTest {
  private static final Path PROJECT = Path.of("..").toAbsolutePath().normalize();

  private static final Pattern NOT_SOURCE = Pattern.compile("target|\\.(?!ci$|github$|mvn$).*");
  private static final Pattern CODE_FILE =
      Pattern.compile("[^.]+|.+\\.(java|scala|py|sql|xml|bash|sh|yml|toml|properties)");
  private static final Pattern FENCED_BLOCK = Pattern.compile("(?ms)^ *```.*?^ *```");
  private static final Pattern CODE_SPAN = Pattern.compile("(?s)(`+).+?\\1");
  private static final Pattern LINK =
      Pattern.compile("(?m)(?:\\]\\(|^\\[[^\\]]+\\]: +)(?![a-z]+:)([^)\\s]+)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#{1,6} +(.+)$");
  private static final Pattern MENTION = Pattern.compile("\\b(docs/[\\w/-]+\\.md(?:#[\\w-]+)?)");

  @Test
  void everyLinkLeadsSomewhere() throws IOException {
    assertThat(filesUnder(PROJECT)).contains(PROJECT.resolve("README.md"));
    assertThat(brokenLinks(PROJECT)).isEmpty();
  }

  @Test
  void everyPageThatCodeMentionsExists() throws IOException {
    assertThat(brokenMentions(PROJECT)).isEmpty();
  }

  @Test
  void findsMissingPagesAndAnchors(@TempDir Path root) throws IOException {
    Files.writeString(
        root.resolve("a.md"),
        """
        # The `event_id`, again
        ## Twice
        ## Twice
        [ok](#the-event_id-again) [ok](a.md#twice-1) [ok](https://example.com) `[code](no.md)`
        [bad](b.md) [bad](#twice-2) [bad](#comment)
        ```sh
        # comment
        ```
        """);
    String page = String.join("/", "docs", "gone.md"); // In one piece, it would be a mention.
    Files.writeString(root.resolve("script"), "# See " + page + ".");

    assertThat(brokenLinks(root)).containsExactly("a.md: b.md", "a.md: #twice-2", "a.md: #comment");
    assertThat(brokenMentions(root)).containsExactly("script: " + page);
  }

  private static List<String> brokenLinks(Path root) throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : filesUnder(root)) {
      if (nameOf(page).endsWith(".md")) {
        for (String link : matches(LINK, CODE_SPAN.matcher(prose(page)).replaceAll(""))) {
          if (!exists(
              page.resolveSibling("."), link.startsWith("#") ? nameOf(page) + link : link)) {
            broken.add(root.relativize(page) + ": " + link);
          }
        }
      }
    }
    return broken;
  }

  private static List<String> brokenMentions(Path root) throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path file : filesUnder(root)) {
      if (CODE_FILE.matcher(nameOf(file)).matches()) {
        // Latin-1 decodes any bytes, and a file without an extension may be binary.
        for (String page : matches(MENTION, Files.readString(file, StandardCharsets.ISO_8859_1))) {
          if (!exists(root, page)) {
            broken.add(root.relativize(file) + ": " + page);
          }
        }
      }
    }
    return broken;
  }

  private static boolean exists(Path folder, String link) throws IOException {
    String[] pathAndAnchor = link.split("#", 2);
    Path target = folder.resolve(pathAndAnchor[0]);
    return pathAndAnchor.length == 1
        ? Files.exists(target)
        : Files.isRegularFile(target) && anchorsOf(target).contains(pathAndAnchor[1]);
  }

  /** The anchors that GitHub gives a page's headings. It numbers those that repeat. */
  private static Set<String> anchorsOf(Path page) throws IOException {
    Set<String> anchors = new HashSet<>();
    for (String heading : matches(HEADING, prose(page))) {
      String slug =
          heading.strip().toLowerCase(Locale.ROOT).replaceAll("(?U)[^\\w -]", "").replace(' ', '-');
      String anchor = slug;
      for (int repeat = 1; !anchors.add(anchor); repeat++) {
        anchor = slug + "-" + repeat;
      }
    }
    return anchors;
  }

  private static String prose(Path page) throws IOException {
    return FENCED_BLOCK.matcher(Files.readString(page)).replaceAll("");
  }

  private static List<String> matches(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static List<Path> filesUnder(Path folder) throws IOException {
    List<Path> files = new ArrayList<>();
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path entry : entries.sorted().toList()) {
        if (!NOT_SOURCE.matcher(nameOf(entry)).matches()) {
          files.addAll(Files.isDirectory(entry) ? filesUnder(entry) : List.of(entry));
        }
      }
    }
    return files;
  }

  private static String nameOf(Path path) {
    return String.valueOf(path.getFileName());
  }
}
