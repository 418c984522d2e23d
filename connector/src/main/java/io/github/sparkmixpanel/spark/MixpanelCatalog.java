package io.github.sparkmixpanel.spark;

import io.github.sparkmixpanel.account.resolve.AccountListings;
import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.query.resource.TableQueries;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.NoSuchNamespaceException;
import org.apache.spark.sql.catalyst.analysis.NoSuchTableException;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.NamespaceChange;
import org.apache.spark.sql.connector.catalog.SupportsNamespaces;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCatalog;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.connector.catalog.TableWritePrivilege;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * A read-only catalog whose namespaces are projects and whose tables are resources. A table without
 * a namespace is of the session's project.
 */
public final class MixpanelCatalog implements TableCatalog, SupportsNamespaces {
  /**
   * The session's project. Spark's {@code listTables()} fails where this namespace has no name, and
   * takes {@code default} for its own.
   */
  private static final List<String> DEFAULT = List.of("current");

  private String name = "mixpanel";
  private CatalogSettings settings = new CatalogSettings(name, Map.of());

  @Override
  public void initialize(String catalog, CaseInsensitiveStringMap options) {
    name = catalog;
    settings = new CatalogSettings(catalog, options.asCaseSensitiveMap());
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String[] defaultNamespace() {
    return DEFAULT.toArray(String[]::new);
  }

  @Override
  public String[][] listNamespaces() {
    SessionResolver sessions = SessionResolver.system();
    Options options =
        settings
            .of(Resource.PROJECTS, Optional.empty(), Map.of(), sessions, SparkSession.active())
            .check(Resource.PROJECTS);
    return AccountListings.projects(options, sessions)
        .fetch(RequestContexts.onDriver())
        .rows()
        .stream()
        .map(project -> new String[] {String.valueOf(project.get(0))})
        .toArray(String[][]::new);
  }

  @Override
  public String[][] listNamespaces(String[] namespace) throws NoSuchNamespaceException {
    require(namespace);
    return namespace.length == 0 ? listNamespaces() : new String[0][];
  }

  /** Any id passes: a service account may read a project and yet not be allowed to list it. */
  @Override
  public boolean namespaceExists(String[] namespace) {
    return namespace.length == 0
        || List.of(namespace).equals(DEFAULT)
        || projectOf(namespace).isPresent();
  }

  @Override
  public Map<String, String> loadNamespaceMetadata(String[] namespace)
      throws NoSuchNamespaceException {
    require(namespace);
    return Map.of();
  }

  /** Spark loads each listed table, so one that lacks a required option is left out. */
  @Override
  public Identifier[] listTables(String[] namespace) throws NoSuchNamespaceException {
    require(namespace);
    return Stream.of(Resource.values())
        .filter(resource -> isDefined(resource, namespace))
        .map(resource -> Identifier.of(namespace, Spelling.of(resource)))
        .toArray(Identifier[]::new);
  }

  /** The default would load the table, which can cost a request. */
  @Override
  public boolean tableExists(Identifier table) {
    return resourceOf(table).isPresent();
  }

  @Override
  public Table loadTable(Identifier table) throws NoSuchTableException {
    Resource resource = resourceOf(table).orElseThrow(() -> new NoSuchTableException(table));
    SessionResolver sessions = SessionResolver.system();
    Optional<Long> project = projectOf(table.namespace());
    SparkSession spark = SparkSession.active();
    return CatalogTable.load(
        ofRead ->
            Resources.load(
                resource,
                settings.of(resource, project, ofRead, sessions, spark),
                null,
                sessions,
                spark));
  }

  /** Spark comes here for the target of a write. */
  @Override
  public Table loadTable(Identifier table, Set<TableWritePrivilege> privileges) {
    throw readOnly("write to a table");
  }

  @Override
  @SuppressWarnings("deprecation") // Still abstract in Spark 3.5; the newer forms end here.
  public Table createTable(
      Identifier table,
      StructType schema,
      Transform[] partitioning,
      Map<String, String> properties) {
    throw readOnly("create a table");
  }

  @Override
  public Table alterTable(Identifier table, TableChange... changes) {
    throw readOnly("alter a table");
  }

  @Override
  public boolean dropTable(Identifier table) {
    throw readOnly("drop a table");
  }

  @Override
  public boolean purgeTable(Identifier table) {
    return dropTable(table);
  }

  @Override
  public void renameTable(Identifier from, Identifier to) {
    throw readOnly("rename a table");
  }

  @Override
  public void createNamespace(String[] namespace, Map<String, String> metadata) {
    throw readOnly("create a namespace");
  }

  @Override
  public void alterNamespace(String[] namespace, NamespaceChange... changes) {
    throw readOnly("alter a namespace");
  }

  @Override
  public boolean dropNamespace(String[] namespace, boolean cascade) {
    throw readOnly("drop a namespace");
  }

  private boolean isDefined(Resource resource, String[] namespace) {
    return switch (resource) {
      case EVENTS, PROFILES, COHORT_MEMBERS -> true;
      case IDENTITIES -> false; // Only a read can give it files.
      default -> {
        try {
          Options options =
              settings
                  .of(
                      resource,
                      projectOf(namespace),
                      Map.of(),
                      SessionResolver.system(),
                      SparkSession.active())
                  .check(resource);
          if (!TableQueries.isComputed(resource, options, Instant.now())) {
            TableQueries.plan(resource, options, Clock.systemUTC());
          }
          yield true;
        } catch (ConfigException lacksAnOption) {
          yield false;
        }
      }
    };
  }

  private void require(String[] namespace) throws NoSuchNamespaceException {
    if (!namespaceExists(namespace)) {
      throw new NoSuchNamespaceException(namespace);
    }
  }

  private Optional<Resource> resourceOf(Identifier table) {
    return namespaceExists(table.namespace())
        ? Resource.OPTION.type().parser().apply(table.name())
        : Optional.empty();
  }

  private static Optional<Long> projectOf(String[] namespace) {
    return namespace.length == 1 ? OptionTypes.ID.parser().apply(namespace[0]) : Optional.empty();
  }

  private ConfigException readOnly(String action) {
    return new ConfigException(
        "The catalog '%s' is read-only, so it cannot %s. Name another catalog, as in spark_catalog.default.NAME."
            .formatted(name, action));
  }
}
