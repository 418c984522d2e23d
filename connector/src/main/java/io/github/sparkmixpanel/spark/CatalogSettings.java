package io.github.sparkmixpanel.spark;

import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.query.resource.ProjectSwitch;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.session.LoggedSecrets;
import io.github.sparkmixpanel.spark.session.SessionOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** The {@code spark.sql.catalog.NAME.*} settings of one catalog, which act as options. */
final class CatalogSettings {
  private final Map<String, String> settings;
  private final String prefix;

  /** Fails on a key that no resource takes. */
  CatalogSettings(String catalog, Map<String, String> settings) {
    this.prefix = "spark.sql.catalog." + catalog + ".";
    List<Option<?>> known =
        new ArrayList<>(
            OptionGroup.flatten(Stream.of(Resource.values()).flatMap(Resource::ownGroups)));
    known.addAll(ConnectionOptions.GROUP.options());
    for (String key : settings.keySet()) {
      if (!takes(known, key)) {
        throw Options.unknown(key, known, "the settings " + prefix + "*", List.of());
      }
    }
    this.settings = Map.copyOf(settings);
  }

  /**
   * Merges a read's options over the settings that its resource takes, switching project if one is
   * named.
   */
  RawOptions of(
      Resource resource,
      Optional<Long> project,
      Map<String, String> ofRead,
      SessionResolver sessions,
      SparkSession spark) {
    LoggedSecrets.warnOfAny(spark, prefix, settings);
    Map<String, String> taken = new HashMap<>(settings);
    taken.keySet().removeIf(key -> !takes(resource.options(), key));
    Selection chosen = project.map(Selection::ofProject).orElse(Selection.NONE);
    ProjectSwitch layers =
        new ProjectSwitch(sessions, options -> SessionOptions.of(spark, options));
    return SessionOptions.of(spark, layers.apply(layers.apply(taken, chosen.toOptions()), ofRead));
  }

  private static boolean takes(List<Option<?>> options, String key) {
    return options.stream().anyMatch(option -> option.answersTo(key));
  }
}
