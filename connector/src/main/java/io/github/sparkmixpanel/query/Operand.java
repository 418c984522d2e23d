package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;
import io.github.sparkmixpanel.support.json.Json;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.LongNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.StringNode;

/** What a property is compared with. Options and requests spell it alike. */
@Internal
public sealed interface Operand {
  JsonNode toJson();

  default @Nullable Unit unit() {
    return this instanceof Relative relative ? relative.span().unit() : null;
  }

  static Amount of(Number number) {
    return new Amount(Decimals.of(number));
  }

  record None() implements Operand {
    @Override
    public JsonNode toJson() {
      return NullNode.getInstance();
    }
  }

  record Text(String text) implements Operand {
    @Override
    public JsonNode toJson() {
      return StringNode.valueOf(text);
    }
  }

  record Texts(List<String> texts) implements Operand {
    @Override
    public JsonNode toJson() {
      return Json.array(texts);
    }
  }

  record Amount(BigDecimal number) implements Operand {
    @Override
    public JsonNode toJson() {
      return DecimalNode.valueOf(number);
    }
  }

  record Flag(boolean value) implements Operand {
    @Override
    public JsonNode toJson() {
      return BooleanNode.valueOf(value);
    }
  }

  record Day(LocalDate date) implements Operand {
    @Override
    public JsonNode toJson() {
      return StringNode.valueOf(date.toString());
    }
  }

  record Range(Operand low, Operand high) implements Operand {
    @Override
    public JsonNode toJson() {
      return Json.array().add(low.toJson()).add(high.toJson());
    }
  }

  /** The unit travels in a field of its own. */
  record Relative(Span span) implements Operand {
    @Override
    public JsonNode toJson() {
      return LongNode.valueOf(span.count());
    }
  }
}
