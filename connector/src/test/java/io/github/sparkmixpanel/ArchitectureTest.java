package io.github.sparkmixpanel;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.Bridge;
import io.github.sparkmixpanel.account.Me;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.Target;
import io.github.sparkmixpanel.query.Query;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.SparkEnv;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The shape of the code. Each package-info.java says the same of its own package, in more detail.
 */
class ArchitectureTest {
  private static final String ROOT = "io.github.sparkmixpanel";
  private static final int MAX_FILES_IN_A_PACKAGE = 25;

  /** The top-level packages, each with those that it may use. */
  enum Part {
    /** The exceptions. */
    ERROR,
    /** Bytes, streams and JSON. */
    SUPPORT(ERROR),
    /** One declaration for each option. */
    OPTION(SUPPORT),
    /** Credentials. */
    AUTH(OPTION),
    /** Mixpanel's protocol. */
    CLIENT(AUTH),
    /** Accounts, logins, and which session a read uses. */
    ACCOUNT(CLIENT),
    /** What a report or another resource asks. */
    QUERY(ACCOUNT),
    /** DuckDB files. */
    STORE(QUERY),
    /** The providers and the catalog. */
    SPARK(STORE),
    /** Reads that run part by part. */
    FETCH(SPARK),
    /** A Workspace's session and database. */
    WORKSPACE(SPARK),
    /** The one sync. */
    SYNC(FETCH, WORKSPACE),
    /** Pictures of reports. It may also use the results of the root package. */
    CHART(QUERY),
    /** The command. It may also use the Workspace, in the root package. */
    CLI(SYNC, CHART),
    /** What the Python package calls. It too may use the Workspace. */
    PYTHON(SYNC, CHART);

    private final List<Part> uses;

    Part(Part... uses) {
      this.uses = List.of(uses);
    }

    /** A part may also use whatever those do. */
    Stream<Part> reach() {
      return Stream.concat(Stream.of(this), uses.stream().flatMap(Part::reach));
    }

    String pattern() {
      return ROOT + "." + name().toLowerCase(Locale.ROOT) + "..";
    }
  }

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(ROOT);

  @ParameterizedTest
  @EnumSource(
      names = {"CHART", "CLI", "PYTHON"},
      mode = EnumSource.Mode.EXCLUDE)
  void aPartUsesOnlyThoseBelowIt(Part part) {
    noClasses()
        .that()
        .resideInAPackage(part.pattern())
        .should()
        .dependOnClassesThat(
            resideInAPackage(ROOT + "..")
                .and(DescribedPredicate.not(resideInAnyPackage(patterns(part.reach())))))
        .check(CLASSES);
  }

  @Test
  void everyClassIsInAPart() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT)
        .should()
        .resideOutsideOfPackages(patterns(Stream.of(Part.values())))
        .check(CLASSES);
  }

  /**
   * The public classes of account and query are both the values of their sub-packages and the way
   * in.
   */
  @Test
  void packagesHaveNoCycles() {
    slices()
        .matching(ROOT + ".(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(alwaysTrue(), resideInAnyPackage(ROOT + ".account", ROOT + ".query"))
        .check(CLASSES);
  }

  /** A builder calls its grammar, so the grammar may know only the builder's enums. */
  @Test
  void grammarsDoNotUseTheBuilders() {
    noClasses()
        .that()
        .resideInAnyPackage(ROOT + ".query.parse", ROOT + ".query.encode", ROOT + ".query.sql")
        .should()
        .dependOnClassesThat()
        .areAssignableTo(Query.class)
        .check(CLASSES);
  }

  @Test
  void theValuesOfAnAccountDoNotUseTheirFiles() {
    noClasses()
        .that()
        .belongToAnyOf(Account.class, Target.class, Bridge.class, Me.class, Selection.class)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(ROOT + ".account.*")
        .check(CLASSES);
  }

  @Test
  void nothingReadsTheCallStack() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(StackWalker.class, StackTraceElement.class)
        .check(CLASSES);
  }

  @Test
  void theWorkspaceDoesNotUseTheCommand() {
    noClasses()
        .that()
        .resideInAPackage(ROOT)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            Part.CHART.pattern(), Part.CLI.pattern(), Part.PYTHON.pattern(), "picocli..")
        .check(CLASSES);
  }

  @Test
  void fewPlacesUseSpark() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            Part.SPARK.pattern(),
            Part.PYTHON.pattern(),
            Part.FETCH.pattern(),
            Part.WORKSPACE.pattern(),
            ROOT + ".sync",
            ROOT + ".sync.table",
            ROOT + ".sync.duckdb",
            ROOT + ".sync.lake",
            ROOT,
            ROOT + ".cli.fetch",
            ROOT + ".cli.spark")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..", "org.slf4j..")
        .check(CLASSES);
  }

  @Test
  void sparksInternalsAreUsedInOnePackage() {
    DescribedPredicate<JavaClass> internal =
        resideInAnyPackage(
                "org.apache.spark.sql.catalyst..",
                "org.apache.spark.sql.execution..",
                "org.apache.spark.sql.internal..",
                "org.apache.spark.storage..")
            .or(JavaClass.Predicates.belongToAnyOf(SparkEnv.class, Utils.class));
    // DataSourceV2's own interfaces make every source use these, and StorageLevel is public.
    DescribedPredicate<JavaClass> demanded =
        DescribedPredicate.describe(
            "demanded by DataSourceV2",
            type ->
                type.getSimpleName()
                    .matches(
                        "(Generic)?InternalRow|GenericArrayData|Array(BasedMap)?Data|MapData|StorageLevel|NoSuch\\w+Exception"));

    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + ".spark.compat")
        .should()
        .dependOnClassesThat(internal.and(DescribedPredicate.not(demanded)))
        .check(CLASSES);
  }

  /** All others are handed their session. */
  @Test
  void onlyWhatSparkCallsAsksForTheActiveSession() {
    noClasses()
        .that()
        .haveNameNotMatching(
            ".*\\.(MixpanelProvider|DuckDbProvider|MixpanelCatalog|QueryContext|SessionOptions|TaskWarnings)")
        .should()
        .callMethod(SparkSession.class, "active")
        .check(CLASSES);
  }

  /** Some platforms block catalog plugins, so everything must work without this one. */
  @Test
  void nothingUsesTheCatalog() {
    String catalog = ROOT + "\\.spark\\.(MixpanelCatalog|CatalogSettings)";
    noClasses()
        .that()
        .haveNameNotMatching(catalog)
        .should()
        .dependOnClassesThat()
        .haveNameMatching(catalog)
        .check(CLASSES);
  }

  @Test
  void nothingUsesSeqWhoseTypeDiffersBetweenScalaVersions() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.(StreamSinkAdapter|DeferredRdd)")
        .should()
        .dependOnClassesThat()
        .haveFullyQualifiedName("scala.collection.Seq")
        .check(CLASSES);
  }

  /** The values of query must share a package, because its interfaces are sealed. */
  @Test
  void packagesAreSmall() throws IOException {
    Map<Path, Long> sizes =
        sources(Path.of("src/main/java")).stream().collect(groupingBy(Path::getParent, counting()));

    assertThat(sizes.keySet())
        .filteredOn(folder -> sizes.get(folder) > MAX_FILES_IN_A_PACKAGE)
        .containsExactly(Path.of("src/main/java", ROOT.replace('.', '/'), "query"));
  }

  @Test
  void everyPackageSaysWhatItMayUse() throws IOException {
    Map<Path, Long> sizes =
        sources(Path.of("src/main/java")).stream().collect(groupingBy(Path::getParent, counting()));

    assertThat(sizes.keySet())
        .allSatisfy(
            folder ->
                assertThat(folder.resolve("package-info.java")).content().contains("May use"));
  }

  @Test
  void noTwoClassesShareAName() throws IOException {
    List<Path> all = new ArrayList<>();
    for (String tree :
        List.of("connector", "spark-examples", "spark-examples/sandbox", "integration-tests")) {
      all.addAll(sources(Path.of("..", tree, "src")));
    }

    assertThat(all).map(Path::getFileName).doesNotHaveDuplicates();
  }

  private static List<Path> sources(Path tree) throws IOException {
    try (Stream<Path> files = Files.walk(tree)) {
      return files.filter(file -> file.getFileName().toString().matches("\\w+\\.java")).toList();
    }
  }

  private static String[] patterns(Stream<Part> parts) {
    return parts.map(Part::pattern).toArray(String[]::new);
  }
}
