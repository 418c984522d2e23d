package io.github.sparkmixpanel.sandbox;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The project's one lookup table, which can be listed and replaced. */
final class LookupStore {
  static final int MAX_BYTES = 100_000_000;

  private static final String ID = "55b4fb2b-e8de-466c-930f-8b36640b9b5e";
  private static final Pattern FIELD =
      Pattern.compile("\\G(?:\"((?:[^\"]++|\"\")*+)\"|([^,\"\r\n]*+))(,|\r?\n|$)");

  private volatile List<List<String>> rows = List.of();

  List<List<String>> rows() {
    return rows;
  }

  Reply list() {
    ObjectNode reply = ok();
    reply.putArray("results").addObject().put("id", ID).put("name", "Products");
    return Reply.json(200, reply);
  }

  Reply replace(Request request) {
    if (!request.path().endsWith("/" + ID)) {
      throw new Refusal(404, "Lookup table with that id was not found");
    }
    List<List<String>> table = parse(request.upload(MAX_BYTES));
    if (table.isEmpty()
        || table.get(0).size() < 2
        || Set.copyOf(table.get(0)).size() < table.get(0).size()) {
      throw new Refusal(400, "the header must name at least two columns, each once");
    }
    Set<String> keys = new HashSet<>();
    for (List<String> row : table.subList(1, table.size())) {
      if (row.size() != table.get(0).size()
          || row.get(0).matches("|0|false")
          || !keys.add(row.get(0))) {
        throw new Refusal(
            400, "each row must have every column, and a key of its own that is not falsy");
      }
    }
    rows = table;
    return Reply.json(200, ok());
  }

  /** Reads RFC 4180. */
  private static List<List<String>> parse(String csv) {
    List<List<String>> table = new ArrayList<>();
    List<String> row = new ArrayList<>();
    Matcher field = FIELD.matcher(csv);
    for (int end = 0; end < csv.length() || !row.isEmpty(); end = field.end()) {
      if (!field.find()) {
        throw new Refusal(400, "the body is not CSV");
      }
      row.add(field.group(1) == null ? field.group(2) : field.group(1).replace("\"\"", "\""));
      if (!field.group(3).equals(",")) {
        table.add(List.copyOf(row));
        row.clear();
      }
    }
    return table;
  }

  private static ObjectNode ok() {
    return JsonNodeFactory.instance.objectNode().put("code", 200).put("status", "OK");
  }
}
