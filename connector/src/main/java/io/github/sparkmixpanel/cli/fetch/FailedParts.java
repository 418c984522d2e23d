package io.github.sparkmixpanel.cli.fetch;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.github.sparkmixpanel.FetchPart;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.ExitCode;
import io.github.sparkmixpanel.cli.output.ShellQuoting;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.cli.spark.SparkHost;
import io.github.sparkmixpanel.support.io.FullDisk;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reports the parts of a fetch or a sync that failed, and the command that makes up for them. */
record FailedParts(List<FetchPart> parts, Invocation invocation) {
  /** Prints the summary, and fails if any part did. */
  static void report(Runnable printSummary, boolean isComplete, Supplier<CommandFailure> failure) {
    try {
      printSummary.run();
    } catch (CommandFailure unprinted) {
      // A closed pipe must not pass an incomplete table off as a success.
      if (isComplete) {
        throw unprinted;
      }
    }
    if (!isComplete) {
      throw failure.get();
    }
  }

  /** Lists the causes. Parts that were skipped for another's failure share its line. */
  String describe(String heading) {
    return parts.stream()
        .collect(groupingBy(FailedParts::messageOf, LinkedHashMap::new, toList()))
        .entrySet()
        .stream()
        .map(
            cause ->
                "\n  %s%s: %s"
                    .formatted(
                        cause.getValue().get(0).label(),
                        cause.getValue().size() == 1
                            ? ""
                            : " and " + (cause.getValue().size() - 1) + " more",
                        cause.getKey()))
        .collect(joining("", heading, "\n"));
  }

  /** Running the same again cannot help a full disk, so that is all there is to say. */
  Optional<CommandFailure> fullDisk() {
    return parts.stream()
        .filter(part -> FullDisk.isCauseOf(part.failure().orElseThrow()))
        .findFirst()
        .map(part -> new CommandFailure(ExitCode.FAILURE, messageOf(part)));
  }

  /** The message ends with what the command is for, such as "To complete the table". */
  CommandFailure withNextCommand(ExitCode code, String message, List<List<String>> arguments) {
    String line =
        ShellQuoting.join(
            Stream.concat(Stream.of(invocation.selectionArguments()), arguments.stream())
                .flatMap(List::stream)
                .toList());
    if (SparkHost.isSubmitted()) {
      return new CommandFailure(
          code, message + ", submit the jar again with these arguments:", line);
    }
    String program = invocation.terminal().variable("MP_SPARK_COMMAND").orElse(Invocation.PROGRAM);
    return new CommandFailure(
        code, message + ", run:", ShellQuoting.join(List.of(program)) + " " + line);
  }

  private static String messageOf(FetchPart part) {
    return String.valueOf(part.failure().orElseThrow().getMessage());
  }
}
