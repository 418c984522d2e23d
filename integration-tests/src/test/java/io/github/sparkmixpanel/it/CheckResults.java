package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.it.job.Check;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import tools.jackson.databind.json.JsonMapper;

/** What a submitted job left behind, and its driver's log. */
record CheckResults(Path folder, String log) {

  <T extends Record> List<T> rows(Check check, Class<T> type) throws IOException {
    if (Files.exists(folder.resolve(check + ".error"))) {
      throw new AssertionError(check + " failed: " + failure(check));
    }
    return Files.readAllLines(folder.resolve(check + ".jsonl")).stream()
        .map(line -> JsonMapper.shared().readValue(line, type))
        .toList();
  }

  /** The stack trace of a check that was meant to fail. */
  String failure(Check check) throws IOException {
    assertThat(folder.resolve(check + ".jsonl")).as("rows of %s", check).doesNotExist();
    return Files.readString(folder.resolve(check + ".error"));
  }
}
