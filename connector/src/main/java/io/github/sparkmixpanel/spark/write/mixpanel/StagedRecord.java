package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.context.UsageCounters.Counter;
import io.github.sparkmixpanel.client.ingest.EncodedRow;
import io.github.sparkmixpanel.client.ingest.EventRecords;
import io.github.sparkmixpanel.client.ingest.RecordFormat;
import io.github.sparkmixpanel.client.ingest.RowFault;
import io.github.sparkmixpanel.client.ingest.SourceRow;
import io.github.sparkmixpanel.spark.compat.DiskRows;
import io.github.sparkmixpanel.support.Lists;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * What the check made of one row. It has a record, a fault, or nothing to send.
 *
 * @param row the JSON of the columns to report if it is refused
 * @param counts one for each of {@link #COUNTED}
 */
record StagedRecord(
    @Nullable EncodedRow encoded, @Nullable String fault, String row, List<Long> counts) {
  static final String RECORD = "record";
  static final String SUBJECT = "subject";
  static final String VARIANT = "variant";
  static final String FAULT = "fault";
  static final String ROW = "row";
  private static final String COUNTS = "counts";

  static final List<Counter> COUNTED =
      List.of(
          Counter.CUT_STRINGS,
          Counter.CUT_NAMES,
          Counter.WIDE_OBJECTS,
          Counter.NESTED_LISTS,
          Counter.FUTURE_EVENTS,
          Counter.HASH_IDS,
          Counter.OVERRULED_NULLS,
          Counter.LAST_SEEN_LEFT_OUT);

  static final StructType SCHEMA =
      new StructType()
          .add(RECORD, DataTypes.BinaryType)
          .add(SUBJECT, DataTypes.StringType)
          .add(VARIANT, DataTypes.LongType)
          .add(FAULT, DataTypes.StringType)
          .add(ROW, DataTypes.StringType)
          .add(COUNTS, DataTypes.createArrayType(DataTypes.LongType, false));

  /** Computes the frame once, and keeps what the check makes of each row. */
  static DiskRows stage(Dataset<Row> frame, SourceRows source, WritePlan plan) {
    RecordFormat format = plan.format();
    boolean keepsRows = plan.rejectedFolder() != null;
    return DiskRows.replicated(
        frame,
        "check a write to Mixpanel",
        SCHEMA,
        all ->
            all.mapPartitions(
                rows ->
                    Lists.stream(rows)
                        .map(source.newReader())
                        .map(row -> of(row, format, keepsRows).toRow())
                        .iterator()));
  }

  static StagedRecord from(InternalRow staged) {
    byte[] record = staged.getBinary(SCHEMA.fieldIndex(RECORD));
    UTF8String fault = staged.getUTF8String(SCHEMA.fieldIndex(FAULT));
    return new StagedRecord(
        record == null
            ? null
            : new EncodedRow(
                ByteBuffer.wrap(record),
                Objects.toString(staged.getUTF8String(SCHEMA.fieldIndex(SUBJECT)), null),
                staged.getLong(SCHEMA.fieldIndex(VARIANT))),
        fault == null ? null : fault.toString(),
        staged.getString(SCHEMA.fieldIndex(ROW)),
        LongStream.of(staged.getArray(SCHEMA.fieldIndex(COUNTS)).toLongArray()).boxed().toList());
  }

  void addCountsTo(UsageCounters usage) {
    for (int i = 0; i < counts.size(); i++) {
      usage.add(COUNTED.get(i), counts.get(i));
    }
  }

  private static StagedRecord of(SourceRow source, RecordFormat format, boolean keepsRows) {
    ObjectNode shown =
        keepsRows ? source.whole() : source.whole().retain(format.keyColumns(source.columns()));
    if (format instanceof EventRecords && shown.hasNonNull(EventRecords.TIME)) {
      long micros = shown.get(EventRecords.TIME).longValue();
      shown.put(EventRecords.TIME, Instant.EPOCH.plus(micros, ChronoUnit.MICROS).toString());
    }
    try {
      UsageCounters usage = new UsageCounters();
      return new StagedRecord(
          format.encode(source, usage), null, shown.toString(), Lists.map(COUNTED, usage::get));
    } catch (RowFault fault) {
      return new StagedRecord(null, fault.getMessage(), shown.toString(), List.of());
    }
  }

  private InternalRow toRow() {
    return new GenericInternalRow(
        new @Nullable Object[] {
          encoded == null ? null : encoded.record().array(),
          encoded == null ? null : UTF8String.fromString(encoded.subject()),
          encoded == null ? null : encoded.variant(),
          UTF8String.fromString(fault),
          UTF8String.fromString(row),
          new GenericArrayData(counts.toArray())
        });
  }
}
