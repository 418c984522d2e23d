package io.github.sparkmixpanel.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.sun.management.OperatingSystemMXBean;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.DatabaseLockedException;
import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.support.io.FullDisk;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.duckdb.DuckDBConnection;
import org.duckdb.DuckDBDriver;
import org.jspecify.annotations.Nullable;

/**
 * One running DuckDB with one database attached. Attaching, unlike a JDBC URL, takes any path and
 * can choose the storage version.
 */
final class DuckDbEngine {
  private static final String OWN_CATALOG = "spark_mixpanel";

  static final String DRIVER = "org.duckdb:duckdb_jdbc:2.0.0.1";

  private static final Pattern LOCKED =
      Pattern.compile("Could not set lock|file handle conflict|being used by another process");

  private static final Pattern HOLDER = Pattern.compile("lock is held in (.+? \\(PID \\d+\\))");

  private static final Pattern SPLIT_CHARACTER = Pattern.compile("[\\xf0-\\xf4][\\x80-\\xbf]{3}");

  private final DuckDBConnection root;
  private final String catalog;
  private final boolean readOnly;

  /** Two transactions that touch one table would abort each other. */
  private final ReentrantLock writeTurn = new ReentrantLock(true);

  private DuckDbEngine(DuckDBConnection root, String catalog, boolean readOnly) {
    this.catalog = catalog;
    this.root = root;
    this.readOnly = readOnly;
  }

  /** Starts on a file, or in memory if that is null. */
  static DuckDbEngine start(@Nullable Path file, boolean readOnly, Path scratchFolder) {
    try {
      DuckDBConnection root = connect(file, readOnly, scratchFolder);
      try (Statement statement = root.createStatement()) {
        requireVersion2(root.getMetaData().getDatabaseProductVersion());
        statement.execute("SET GLOBAL TimeZone = 'UTC'");
        statement.execute(attach(file, readOnly));
        return new DuckDbEngine(
            root, file == null ? OWN_CATALOG : takeNameOf(file, root), readOnly);
      } catch (SQLException | ConfigException e) {
        root.close();
        throw e;
      }
    } catch (SQLException e) {
      if (LOCKED.matcher(String.valueOf(e.getMessage())).find()) {
        throw locked(file, messageOf(e));
      }
      if (file != null && FullDisk.isCauseOf(e)) {
        throw FullDisk.failure(requireNonNullElse(file.getParent(), file), e);
      }
      throw new StorageException("Cannot open the DuckDB file " + file + ": " + messageOf(e), e);
    }
  }

  /** An older driver takes an error in a streamed result for the last row. */
  static void requireVersion2(String version) {
    if (version.matches("v?[01]\\..*")) {
      throw new ConfigException(
          ("DuckDB's driver on the class path is %s, which can end a result early without an error."
                  + " Replace it with %s.")
              .formatted(version, DRIVER));
    }
  }

  /** The driver turns each of an emoji's four bytes into a character. This puts them together. */
  static String messageOf(SQLException failure) {
    return SPLIT_CHARACTER
        .matcher(String.valueOf(failure.getMessage()))
        .replaceAll(bytes -> new String(bytes.group().getBytes(ISO_8859_1), UTF_8));
  }

  static DatabaseLockedException locked(@Nullable Path file, @Nullable String holder) {
    return new DatabaseLockedException(
        ("The DuckDB file %s is locked: it takes one writer or several readers. Close the other"
                + " process or connection, or set lock_timeout to wait for it. (%s)")
            .formatted(file, holder));
  }

  /** Returns who has the lock, as far as DuckDB tells. */
  static String holderIn(DatabaseLockedException locked) {
    Matcher holder = HOLDER.matcher(String.valueOf(locked.getMessage()));
    return holder.find() ? holder.group(1) : "another connection";
  }

  String catalog() {
    return catalog;
  }

  boolean isReadOnly() {
    return readOnly;
  }

  ReentrantLock writeTurn() {
    return writeTurn;
  }

  Connection newConnection() throws SQLException {
    Connection connection = root.duplicate();
    try (Statement statement = connection.createStatement()) {
      statement.execute("USE " + Sql.name(catalog) + ".main");
    }
    return connection;
  }

  void stop() throws SQLException {
    root.close();
  }

  private static DuckDBConnection connect(@Nullable Path file, boolean readOnly, Path scratchFolder)
      throws SQLException {
    Properties settings = new Properties();
    settings.setProperty("autoinstall_known_extensions", "false");
    settings.setProperty("memory_limit", memoryLimitMegabytes() + "MiB");
    settings.setProperty(
        "temp_directory",
        file == null || readOnly
            ? scratchFolder.resolve("duckdb-" + UUID.randomUUID()).toString()
            : file + ".tmp");
    return (DuckDBConnection) new DuckDBDriver().connect("jdbc:duckdb:", settings);
  }

  /** DuckDB's own default, 80% of the machine, leaves no room for the JVM around it. */
  private static long memoryLimitMegabytes() {
    long machine =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    return Math.max(1024, (machine / 4) >> 20);
  }

  private static String attach(@Nullable Path file, boolean readOnly) {
    if (file == null) {
      return "ATTACH ':memory:' AS " + OWN_CATALOG;
    }
    // Left to itself, DuckDB 2 creates files that 1.x cannot open.
    String version = Files.exists(file) ? "" : ", STORAGE_VERSION 'v1.0.0'";
    return "ATTACH %s AS %s (TYPE DUCKDB%s)"
        .formatted(Sql.text(file), OWN_CATALOG, readOnly ? ", READ_ONLY" : version);
  }

  /**
   * Renames the catalog as DuckDB itself would name it, since a view may use that name. A name that
   * a schema or another catalog has would be ambiguous, and is not taken.
   */
  private static String takeNameOf(Path file, Connection root) throws SQLException {
    String name = file.getFileName().toString().replaceAll("^\\.+|\\..*", "");
    try (Statement statement = root.createStatement();
        PreparedStatement taken =
            root.prepareStatement(
                "SELECT 1 FROM duckdb_schemas() WHERE lower(?) IN (lower(schema_name), database_name, '', '"
                    + TableName.OWN_RECORDS
                    + "')")) {
      taken.setString(1, name);
      try (ResultSet rows = taken.executeQuery()) {
        if (rows.next()) {
          return OWN_CATALOG;
        }
      }
      statement.execute("ALTER DATABASE %s SET ALIAS TO %s".formatted(OWN_CATALOG, Sql.name(name)));
      return name;
    }
  }
}
