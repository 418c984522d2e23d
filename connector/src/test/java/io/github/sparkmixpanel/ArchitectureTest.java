package io.github.sparkmixpanel;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String ROOT = "io.github.sparkmixpanel";

  /** Each package may use only those before it. */
  private static final List<String> ORDER =
      List.of(
          "error",
          "io",
          "json",
          "option",
          "auth",
          "api",
          "account",
          "export",
          "engage",
          "report",
          "listing",
          "query",
          "resource",
          "check",
          "store",
          "spark",
          "cli");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(ROOT);

  @Test
  void packagesUseOnlyThoseBeforeThem() {
    for (int i = 0; i < ORDER.size() - 1; i++) {
      noClasses()
          .that()
          .resideInAPackage(ROOT + "." + ORDER.get(i) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(patterns(ORDER.subList(i + 1, ORDER.size())))
          .orShould()
          .dependOnClassesThat()
          .resideInAPackage(ROOT)
          .check(CLASSES);
    }
  }

  @Test
  void theFacadeDoesNotUseTheCommand() {
    noClasses()
        .that()
        .resideInAPackage(ROOT)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(ROOT + ".cli..", "picocli..")
        .check(CLASSES);
  }

  @Test
  void everyPackageHasAPlaceInTheOrder() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT)
        .should()
        .resideOutsideOfPackages(patterns(ORDER))
        .check(CLASSES);
  }

  @Test
  void theClientIsFreeOfSpark() {
    noClasses()
        .that()
        .resideInAnyPackage(patterns(ORDER.subList(0, ORDER.indexOf("spark"))))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..", "org.slf4j..")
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
  void sparkPackagesHaveNoCycles() {
    slices().matching(ROOT + ".spark.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void nothingUsesSeqWhoseTypeDiffersBetweenScalaVersions() {
    noClasses()
        .that()
        .doNotHaveSimpleName("DuckDbStreams")
        .and()
        .doNotHaveSimpleName("DuckDbProvider")
        .should()
        .dependOnClassesThat()
        .haveFullyQualifiedName("scala.collection.Seq")
        .check(CLASSES);
  }

  private static String[] patterns(List<String> packages) {
    return packages.stream().map(name -> ROOT + "." + name + "..").toArray(String[]::new);
  }
}
