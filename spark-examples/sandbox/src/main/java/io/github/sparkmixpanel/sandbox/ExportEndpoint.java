package io.github.sparkmixpanel.sandbox;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The raw export: one JSON object a line, written as it is generated. */
final class ExportEndpoint implements Endpoint {
  private final Project project;
  private final Shortfalls shortfalls;

  ExportEndpoint(Project project, Shortfalls shortfalls) {
    this.shortfalls = shortfalls;
    this.project = project;
  }

  @Override
  public Reply answer(Request request) {
    ExportQuery query = ExportQuery.of(request, project.today());
    shortfalls.requireWithinHistory(query.from(), project.today());
    Predicate<Event> kept = shortfalls.ofNextAnswer();
    return Reply.text(out -> write(query, kept, out));
  }

  private void write(ExportQuery query, Predicate<Event> kept, OutputStream out)
      throws IOException {
    try {
      // forEach, because a stream's iterator would gather a whole day in memory.
      project
          .events(query.from(), query.to())
          .filter(query::keeps)
          .filter(kept)
          .limit(query.limit())
          .forEach(event -> writeLine(event.exported(query.timeInMs()), out));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private static void writeLine(JsonNode line, OutputStream out) {
    try {
      out.write(JsonMapper.shared().writeValueAsBytes(line));
      out.write('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
