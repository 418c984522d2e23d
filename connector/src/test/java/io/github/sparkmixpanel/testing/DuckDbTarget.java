package io.github.sparkmixpanel.testing;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The table {@code t} of a DuckDB file that a test writes to. */
public record DuckDbTarget(Path file) {
  /** Makes a frame of the columns {@code k} and {@code v}. */
  public static Dataset<Row> values(String rows) {
    return Sparks.spark().sql("SELECT * FROM VALUES " + rows + " AS v(k, v)");
  }

  public DataFrameWriter<Row> append(Dataset<Row> frame) {
    return frame
        .write()
        .format("duckdb")
        .option("path", file.toString())
        .option("table", "t")
        .mode("append");
  }

  public DataFrameWriter<Row> overwrite(Dataset<Row> frame) {
    return append(frame).mode("overwrite");
  }

  public List<String> query(String... statements) {
    return DuckDbFiles.query(file, statements);
  }
}
