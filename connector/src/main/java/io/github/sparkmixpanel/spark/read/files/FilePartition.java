package io.github.sparkmixpanel.spark.read.files;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.option.declared.EventOptions.MalformedLines;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.spark.scan.MixpanelInputPartition;
import io.github.sparkmixpanel.spark.scan.RowSource;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The splits that one task reads in turn, until it has {@code limit} rows. */
public record FilePartition<R>(
    List<FileSplit> splits,
    FileRowFormat<R> format,
    ScanColumns columns,
    MalformedLines malformedLines,
    long limit)
    implements MixpanelInputPartition {
  @Override
  public RowSource open(RequestContext context) {
    return new Rows(context);
  }

  private final class Rows implements RowSource {
    private final RequestContext context;
    private final Iterator<FileSplit> unread = splits.iterator();
    private final Function<R, InternalRow> toRow;
    private @Nullable SplitReader<List<R>> reader;
    private Iterator<R> items = Collections.emptyIterator();
    private long rowsToGo = limit;

    Rows(RequestContext context) {
      this.context = context;
      this.toRow =
          format.newConverter(
              columns, () -> UTF8String.fromString(requireNonNull(reader).name()), context);
    }

    @Override
    public @Nullable InternalRow next() {
      return rowsToGo-- > 0 && hasItem() ? toRow.apply(items.next()) : null;
    }

    @Override
    public void close() {
      if (reader != null) {
        reader.close();
        reader = null;
      }
    }

    private boolean hasItem() {
      while (!items.hasNext() && (reader != null || unread.hasNext())) {
        if (reader == null) {
          reader =
              new SplitReader<>(
                  unread.next(), file -> format.newDecoder(columns, file), malformedLines, context);
        }
        List<R> record = reader.next();
        if (record == null) {
          close();
        } else {
          items = record.iterator();
        }
      }
      return items.hasNext();
    }
  }
}
