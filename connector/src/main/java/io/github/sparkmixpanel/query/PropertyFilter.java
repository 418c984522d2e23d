package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;

@Internal
public record PropertyFilter(
    Property property, ResourceType resourceType, Operator operator, Operand operand)
    implements Filter {
  public PropertyFilter with(Operator newOperator, Operand newOperand) {
    return new PropertyFilter(property, resourceType, newOperator, newOperand);
  }
}
