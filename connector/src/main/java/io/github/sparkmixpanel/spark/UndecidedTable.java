package io.github.sparkmixpanel.spark;

import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.session.QueryContext;
import io.github.sparkmixpanel.spark.write.mixpanel.StreamWrites;
import io.github.sparkmixpanel.support.Lazy;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The table for a schema that Spark hands over. Spark does so for a write and for a read with the
 * user's schema alike, and shows which it is only by the capability that it asks for next. That
 * question loads the read or plans the stream, so that a fault still shows at once. A batch write
 * is told no, and so comes to {@link MixpanelProvider} with its mode.
 */
final class UndecidedTable extends MixpanelTable implements SupportsWrite {
  private static final Set<TableCapability> OF_READS =
      Set.of(TableCapability.BATCH_READ, TableCapability.MICRO_BATCH_READ);

  private final Lazy<MixpanelTable> read;
  private final Lazy<StreamWrites> stream;
  private volatile boolean isRead;

  UndecidedTable(StructType schema, Supplier<MixpanelTable> read, Supplier<StreamWrites> stream) {
    super("mixpanel", null, schema);
    this.read = new Lazy<>(read);
    this.stream = new Lazy<>(stream);
  }

  @Override
  public Set<TableCapability> capabilities() {
    return new AbstractSet<>() {
      @Override
      public boolean contains(Object asked) {
        if (OF_READS.contains(asked)) {
          isRead = true;
        } else if (asked == TableCapability.STREAMING_WRITE && !isRead) {
          return stream.get() != null;
        }
        return known().contains(asked);
      }

      @Override
      public Iterator<TableCapability> iterator() {
        return known().iterator();
      }

      @Override
      public int size() {
        return known().size();
      }
    };
  }

  @Override
  public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
    return stream.get().newBuilder(info);
  }

  @Override
  public String name() {
    return isRead ? read.get().name() : super.name();
  }

  @Override
  public StructType schema() {
    return isRead ? read.get().schema() : super.schema();
  }

  @Override
  public List<StructField> metadataFields() {
    return isRead ? read.get().metadataFields() : List.of();
  }

  @Override
  public Optional<Long> projectId() {
    return read.get().projectId();
  }

  @Override
  public Optional<Object> idScope() {
    return read.get().idScope();
  }

  @Override
  public List<Object> identity() {
    return read.get().identity();
  }

  @Override
  public ScanBuilder newScanBuilder(QueryContext query) {
    return read.get().newScanBuilder(query);
  }

  /** A stream's progress names its sink by this. */
  @Override
  public String toString() {
    return name();
  }

  private Set<TableCapability> known() {
    return isRead ? read.get().capabilities() : Set.of(TableCapability.STREAMING_WRITE);
  }
}
