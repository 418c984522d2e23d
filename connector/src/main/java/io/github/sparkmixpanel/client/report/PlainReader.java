package io.github.sparkmixpanel.client.report;

import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultColumn;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A reader that needs to know nothing about its query. */
record PlainReader(List<ResultColumn> columns, Function<ReplyNode, Stream<RowValues>> reader)
    implements ReplyReader {
  @Override
  public Stream<RowValues> rows(ReplyNode reply) {
    return reader.apply(reply);
  }
}
