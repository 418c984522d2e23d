package io.github.sparkmixpanel.report;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A reader that needs to know nothing about its query. */
record PlainReader(List<ResultColumn> columns, Function<ReplyNode, Stream<Cells>> reader)
    implements ReplyReader {
  @Override
  public Stream<Cells> rows(ReplyNode reply) {
    return reader.apply(reply);
  }
}
