package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.BadValueException;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Combinator;
import io.github.sparkmixpanel.query.Filter;
import io.github.sparkmixpanel.query.Filters;
import io.github.sparkmixpanel.query.sql.SqlPredicate;
import java.util.ArrayList;
import java.util.List;

/** Reads and writes a list of filters, each of them a JSON object or a SQL predicate. */
final class FiltersSyntax {
  private static final String COMBINATOR = "filters_combinator";

  static final String FIRST_TIME = "first_time";

  private FiltersSyntax() {}

  /** Reads filters that must all hold. */
  static List<Filter> readAll(OptionValue list, FilterPlace place) {
    return join(list, place, Combinator.ALL, SqlPredicate.NO_OR);
  }

  /** Reads the {@code filters} of a metric or step. A lone predicate brings its own combinator. */
  static Filters readIn(OptionValue owner, FilterPlace place) {
    Filters listed = listedIn(owner, place);
    boolean isFirstTime = owner.get(FIRST_TIME).optional(OptionValue::flag).orElse(false);
    return new Filters(listed.items(), listed.combinator(), isFirstTime);
  }

  private static Filters listedIn(OptionValue owner, FilterPlace place) {
    OptionValue list = owner.get("filters");
    if (list.json().isString() && !owner.has(COMBINATOR)) {
      return read(list, place);
    }
    Combinator combinator = owner.get(COMBINATOR).choiceOr(Combinator.ALL);
    String fix = "its AND or OR conflicts with " + COMBINATOR + " = " + Spelling.of(combinator);
    return new Filters(join(list, place, combinator, fix), combinator);
  }

  static JsonFields write(Filters filters) {
    JsonFields fields = JsonFields.none();
    if (!filters.items().isEmpty() || filters.combinator() != Combinator.ALL) {
      fields
          .put("filters", filters.items(), FilterSyntax::write)
          .put(COMBINATOR, filters.combinator());
    }
    return filters.isFirstTime() ? fields.put(FIRST_TIME, true) : fields;
  }

  private static List<Filter> join(
      OptionValue list, FilterPlace place, Combinator combinator, String otherwise) {
    List<Filter> filters = new ArrayList<>();
    for (OptionValue item : list.items()) {
      Filters read = read(item, place);
      item.require(read.canJoinBy(combinator), Code.UNSUPPORTED, otherwise);
      filters.addAll(read.items());
    }
    return List.copyOf(filters);
  }

  private static Filters read(OptionValue item, FilterPlace place) {
    Filters filters =
        item.json().isString()
            ? predicate(item)
            : FilterSyntax.read(item).map(Filters::all).orElse(Filters.NONE);
    filters.items().forEach(filter -> place.check(filter, item));
    return filters;
  }

  private static Filters predicate(OptionValue item) {
    try {
      Filters filters = SqlPredicate.parse(item.text());
      // What SQL produced is held to the same rules as what was written in JSON.
      filters.items().forEach(f -> FilterSyntax.read(item.holding(FilterSyntax.write(f).toJson())));
      return filters;
    } catch (BadValueException refused) {
      item.fault(Code.INVALID_PREDICATE, refused.fix());
      return Filters.NONE;
    }
  }
}
