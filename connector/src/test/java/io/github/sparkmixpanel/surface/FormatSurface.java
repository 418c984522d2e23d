package io.github.sparkmixpanel.surface;

import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.DuckDbProvider;
import io.github.sparkmixpanel.spark.MixpanelProvider;
import io.github.sparkmixpanel.testing.Sparks;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.types.StructField;

/** The options and columns of each format and resource. Loading a table sends no request. */
final class FormatSurface {
  private static final Map<String, String> CONNECTION =
      Map.of("base_url", "http://127.0.0.1:1", "project_id", "1", "oauth_token", "unused");

  private FormatSurface() {}

  static Stream<String> options() {
    Stream<String> shared =
        options(
            "format " + new MixpanelProvider().shortName(),
            Stream.of(OptionGroup.of("Resource", Resource.OPTION), ConnectionOptions.GROUP));
    Stream<String> ofResources =
        Stream.of(Resource.values())
            .flatMap(
                resource -> options("resource " + Spelling.of(resource), resource.ownGroups()));
    Stream<String> duckDb =
        options("format " + new DuckDbProvider().shortName(), Stream.of(DuckDbOptions.GROUP));
    Stream<String> ofWrites =
        Stream.of(Resource.values())
            .filter(resource -> !resource.groupsOfWrite().isEmpty())
            .flatMap(
                resource ->
                    options("write " + Spelling.of(resource), resource.groupsOfWrite().stream()));
    return Stream.of(shared, ofResources, ofWrites, duckDb).flatMap(lines -> lines);
  }

  static Stream<String> columns() {
    return Stream.of(Resource.values())
        .flatMap(resource -> shapes(resource).stream().flatMap(shape -> columns(resource, shape)));
  }

  private static Stream<String> options(String heading, Stream<OptionGroup> groups) {
    return Stream.concat(
        Stream.of(heading),
        OptionGroup.flatten(groups).stream().map(FormatSurface::describe).sorted());
  }

  private static String describe(Option<?> option) {
    return "  "
        + String.join(
            "|", Stream.concat(Stream.of(option.name()), option.aliases().stream()).toList())
        + option.defaultText().map(text -> " = " + text).orElse("")
        + Environment.variableFor(option).map(variable -> ", or " + variable).orElse("")
        + ": "
        + option.type().expected();
  }

  private static Stream<String> columns(Resource resource, String shape) {
    DataFrameReader reader = Sparks.spark().read().format("mixpanel").options(CONNECTION);
    Stream.of((required(resource) + " " + shape).split(" "))
        .filter(option -> !option.isEmpty())
        .map(option -> option.split("="))
        .forEach(option -> reader.option(option[0], option[1]));
    StructField[] fields = reader.load(Spelling.of(resource)).schema().fields();
    return Stream.concat(
        Stream.of((Spelling.of(resource) + " " + shape).strip()),
        Stream.of(fields).map(field -> "  " + field.toDDL()));
  }

  private static String required(Resource resource) {
    return switch (resource) {
      case INSIGHTS -> "events=A";
      case FUNNEL -> "steps=A,B";
      case RETENTION -> "born_event=A return_event=B";
      case FLOW -> "event=A";
      case SAVED_REPORT, SAVED_FLOW -> "bookmark_id=1";
      case SAVED_FUNNEL -> "funnel_id=1 from_date=yesterday";
      case SEGMENTATION -> "event=A from_date=yesterday";
      case LEGACY_RETENTION -> "born_event=A return_event=B from_date=yesterday";
      case IDENTITIES -> "files=pom.xml";
      case JQL -> "script=main";
      case PROPERTY_VALUES, SUBPROPERTIES -> "property_name=plan";
      default -> "";
    };
  }

  /** The plain read, and the options that change its columns. */
  private static List<String> shapes(Resource resource) {
    String split = "group_by=plan time_comparison={\"relative\":\"month\"}";
    return switch (resource) {
      case EVENTS, PROFILES -> List.of("", "properties_type=map");
      case INSIGHTS -> List.of("", "mode=total", "mode=table", "unit=hour", split);
      case FUNNEL -> List.of("", "mode=trends", split);
      case RETENTION -> List.of("", split);
      case FLOW -> List.of("", "mode=paths", "mode=tree");
      case SAVED_FUNNEL -> List.of("", "on=plan");
      case SEGMENTATION -> List.of("", "on=plan unit=hour");
      default -> List.of("");
    };
  }
}
