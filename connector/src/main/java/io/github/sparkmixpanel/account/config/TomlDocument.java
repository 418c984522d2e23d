package io.github.sparkmixpanel.account.config;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.support.json.Json;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.tomlj.MutableTomlTable;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;
import org.tomlj.TomlVersion;
import org.tomlj.TomlWriteOptions;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A TOML file in memory. Saving it keeps the comments, and all that was not changed. */
final class TomlDocument {
  // What Python's tomllib reads.
  private static final TomlVersion VERSION = TomlVersion.V1_0_0;

  private final PrivateFile file;
  private final TomlParseResult toml;

  TomlDocument(PrivateFile file) {
    this.file = file;
    toml = Toml.parse(file.read().orElse(""), VERSION);
    if (toml.hasErrors()) {
      TomlParseError error = toml.errors().get(0);
      // What was unexpected may be a secret that lacks its quotes.
      String reason =
          String.valueOf(error.getMessage())
              .replaceFirst("(?s)^Unexpected .*, expected", "Expected");
      throw new ConfigException(
          "%s, line %s, is not valid TOML. %s.".formatted(file, error.position().line(), reason));
    }
  }

  /** Returns the names in a table, which are none if there is no such table. */
  List<String> keys(String table) {
    return List.copyOf(table(table).json().propertyNames());
  }

  /** Returns a table, or an empty one if there is none. */
  ConfigTable table(String... path) {
    ConfigTable table = new ConfigTable(Json.object(), key -> place(List.of(), key));
    TomlTable current = toml;
    for (int depth = 0; depth < path.length; depth++) {
      Object value = current.get(List.of(path[depth]));
      if (value != null && !(value instanceof TomlTable)) {
        throw new ConfigException(table.place().apply(path[depth]) + " must be a table.");
      }
      current = value == null ? MutableTomlTable.create() : (TomlTable) value;
      List<String> prefix = List.of(path).subList(0, depth + 1);
      table = new ConfigTable(toJson(current), key -> place(prefix, key));
    }
    return table;
  }

  /** Makes a table hold just these strings and numbers. */
  void put(List<String> path, Map<String, ?> values) {
    MutableTomlTable table = toml.getOrCreateTable(path);
    for (String key : List.copyOf(table.keySet())) {
      if (!values.containsKey(key)) {
        table.remove(List.of(key));
      }
    }
    values.forEach(
        (key, value) -> {
          if (!value.equals(table.get(List.of(key)))) {
            table.set(List.of(key), value);
          }
        });
  }

  void remove(String... path) {
    toml.remove(List.of(path));
  }

  void save() {
    file.write(toml.toToml(TomlWriteOptions.defaults().withVersion(VERSION)));
  }

  /** For a missing key, reports the position of its table. */
  private String place(List<String> table, String key) {
    List<String> path = Stream.concat(table.stream(), Stream.of(key)).toList();
    TomlPosition at = toml.inputPositionOf(path);
    if (at == null && !table.isEmpty()) {
      at = toml.inputPositionOf(table);
    }
    return file + (at == null ? "" : ", line " + at.line()) + ": " + Toml.joinKeyPath(path);
  }

  /** Only strings and whole numbers mean anything in a config; the rest need only be present. */
  private static JsonNode toJson(TomlTable table) {
    ObjectNode json = Json.object();
    for (Map.Entry<String, Object> entry : table.entrySet()) {
      if (entry.getValue() instanceof String text) {
        json.put(entry.getKey(), text);
      } else if (entry.getValue() instanceof Long number) {
        json.put(entry.getKey(), number);
      } else {
        json.putArray(entry.getKey());
      }
    }
    return json;
  }
}
