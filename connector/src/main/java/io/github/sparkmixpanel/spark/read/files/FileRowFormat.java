package io.github.sparkmixpanel.spark.read.files;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.export.RecordDecoder;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;

/** How the records of a resource's files become rows. One record, such as a page, may hold many. */
public interface FileRowFormat<R> extends Serializable {
  RecordDecoder<List<R>> newDecoder(ScanColumns columns, String file);

  /** Returns a converter for one task. The supplier gives the value of {@code source_file}. */
  Function<R, InternalRow> newConverter(
      ScanColumns columns, Supplier<UTF8String> file, RequestContext context);
}
