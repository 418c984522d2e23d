package io.github.sparkmixpanel.query;

record PropertyFilter(
    Property property, ResourceType resourceType, Operator operator, Operand operand)
    implements Filter {
  PropertyFilter with(Operator newOperator, Operand newOperand) {
    return new PropertyFilter(property, resourceType, newOperator, newOperand);
  }
}
