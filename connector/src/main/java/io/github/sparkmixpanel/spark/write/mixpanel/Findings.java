package io.github.sparkmixpanel.spark.write.mixpanel;

import static org.apache.spark.sql.functions.col;

import io.github.sparkmixpanel.client.ingest.ProfileRecords;
import io.github.sparkmixpanel.client.ingest.RecordFormat;
import io.github.sparkmixpanel.client.ingest.Rejection;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.spark.session.SparkSettings;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/**
 * What a write's rows show when they are looked at together.
 *
 * @param faults the rows that break a limit
 * @param copies the events beyond the first that Mixpanel takes for one, as their rows allow
 * @param conflict words how rows would silently overrule each other
 */
record Findings(long faults, long copies, Optional<String> conflict) {
  private static final String ROWS = "rows";
  private static final String VARIES = "varies";

  /** Spark groups the rows by their event or profile, and shuffles only ids and hashes. */
  static Findings in(Dataset<Row> staged, RecordFormat format) {
    Column subject = col(StagedRecord.SUBJECT);
    Dataset<Row> subjects =
        staged
            .groupBy(subject)
            .agg(
                functions.count(subject).as(ROWS),
                functions.count(StagedRecord.FAULT).as("faults"),
                varies(col(StagedRecord.VARIANT)).and(subject.isNotNull()).as(VARIES))
            // A stream's session would run 200 tasks here.
            .coalesce(SparkSettings.taskSlots(staged.sparkSession()));
    Row sums =
        subjects
            .selectExpr(
                "coalesce(sum(faults), 0)",
                "coalesce(sum(if(rows > 1 AND NOT varies, rows - 1, 0)), 0)",
                "coalesce(sum(if(varies, rows, 0)), 0)")
            .head();
    Dataset<Row> varying =
        staged.join(subjects.where(VARIES).select(subject), StagedRecord.SUBJECT);
    Optional<Long> inDoubt = Optional.of(sums.getLong(2)).filter(rows -> rows > 0);
    return format instanceof ProfileRecords profiles
        ? new Findings(sums.getLong(0), 0, inDoubt.flatMap(any -> ofProfiles(varying, profiles)))
        : new Findings(
            sums.getLong(0), sums.getLong(1), inDoubt.map(rows -> ofEvents(rows, varying, format)));
  }

  private static String ofEvents(long rows, Dataset<Row> varying, RecordFormat format) {
    return ("Rows that would share an insert id with a different row, so that Mixpanel keeps only one: %s, such as"
            + " (%s). They differ only in what a derived id leaves out, such as event_id or microseconds. Add a"
            + " column insert_id that tells them apart, such as your event_id. Placeholders such as 0 and -1 count as none.")
        .formatted(
            rows, Rejection.describe(varying.select(StagedRecord.ROW).head().getString(0), format));
  }

  /** Rows for one profile may differ, as long as they set different properties. */
  private static Optional<String> ofProfiles(Dataset<Row> varying, ProfileRecords format) {
    UDF1<byte[], Map<String, String>> settings = format::settingsIn;
    Row found =
        varying
            .select(
                col(StagedRecord.SUBJECT),
                functions.explode(
                    functions
                        .udf(
                            settings,
                            DataTypes.createMapType(DataTypes.StringType, DataTypes.StringType))
                        .apply(col(StagedRecord.RECORD))))
            .groupBy(StagedRecord.SUBJECT, "key")
            .agg(varies(functions.xxhash64(col("value"))).as(VARIES))
            .where(VARIES)
            .selectExpr("count(DISTINCT subject)", "min(struct(subject, key))")
            .head();
    return found.getLong(0) == 0
        ? Optional.empty()
        : Optional.of(
            ("Profiles that two rows give different values for one property: %s, such as %s for %s. Requests keep no"
                    + " order, so either value could win. Keep one row for each profile, such as its latest.")
                .formatted(
                    found.getLong(0),
                    Option.quote(found.getStruct(1).getString(0)),
                    Option.quote(found.getStruct(1).getString(1))));
  }

  private static Column varies(Column hash) {
    return functions.min(hash).notEqual(functions.max(hash));
  }
}
