package io.github.sparkmixpanel.cli.flags;

import io.github.sparkmixpanel.option.Option;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;

/** Rewrites a message of the library, which names Spark options, to name what the user can type. */
public record FlagNames(Collection<OptionSpec> flags) {
  /** What stands for an option in every command. */
  private static final Map<String, String> GLOBAL =
      Map.of(
          "project_id", "--project",
          "workspace_id", "--workspace",
          "base_url", "MP_API_BASE_URL",
          "spark.local.dir", "SPARK_LOCAL_DIRS");

  /** The quoted values come first, since they must stay as they are; so must a path. */
  private static final Pattern MENTION =
      Pattern.compile(
          "(?<!\\w)'[^']*'|\"[^\"]*\""
              + "|\\b(?:the )?[Oo]ption '(\\w+)'"
              + "|\\b[Ss]et (\\w+) (?:=|to) true\\b"
              + "|\\b(engine|rejected_rows) =(?= )"
              + "|(?<![\\w/.=-])(spark\\.local\\.dir|(?<=no |set )source|[a-z]+(?:_[a-z]+)+)(?![\\w/-]|\\.\\w)");

  public String in(String message) {
    return MENTION
        .matcher(message)
        .replaceAll(mention -> Matcher.quoteReplacement(rewritten(mention)));
  }

  /** Returns the flag that stands for an option. */
  Optional<String> of(@Nullable String optionName) {
    if (optionName == null) {
      return Optional.empty();
    }
    return flags.stream()
        .filter(
            flag ->
                flag.userObject() instanceof Option<?> option
                    ? option.name().equals(optionName)
                    : flag.longestName().equals(OptionFlags.flagFor(optionName)))
        .map(
            flag ->
                Stream.of(flag.names())
                    .filter(name -> name.startsWith("--"))
                    .findFirst()
                    .orElseThrow())
        .findFirst()
        .or(() -> Optional.ofNullable(GLOBAL.get(optionName)));
  }

  private String rewritten(MatchResult mention) {
    String give = mention.group().startsWith("S") ? "Give " : "give ";
    return of(mention.group(1))
        .or(() -> of(mention.group(2)).map(flag -> give + flag))
        .or(() -> of(mention.group(3)))
        .or(() -> of(mention.group(4)))
        .orElse(mention.group());
  }
}
