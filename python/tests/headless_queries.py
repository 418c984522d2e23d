"""Says the connector's options in the objects of Mixpanel's client."""

import mixpanel_headless as mp


def run_query(workspace, report, options):
    run = workspace.query if report == "insights" else getattr(workspace, f"query_{report}")
    arguments = _converted(options)
    if report == "flow":
        arguments["event"] = [_object(mp.FlowStep, step) for step in options["event"]]
    return run(**arguments)


def _converted(fields):
    return {name: _CONVERTERS.get(name, lambda same: same)(value) for name, value in fields.items()}


def _object(kind, value):
    return kind(**_converted(value)) if isinstance(value, dict) else value


def _each(convert):
    return lambda values: [convert(value) for value in values]


def _without(fields, *names):
    return _converted({name: value for name, value in fields.items() if name not in names})


def _metric(metric):
    if isinstance(metric, dict) and "formula" in metric:
        return mp.Formula(metric["formula"], metric.get("label"))
    return _object(mp.CohortMetric if "cohort" in metric else mp.Metric, metric)


def _filter(test):
    operator = test["op"]
    if operator == "frequency":
        return mp.FrequencyFilter(**_without(test, "op"))
    values = test["value"] if "between" in operator else [test[name] for name in ("value", "unit") if name in test]
    named = _without(test, "op", "value", "unit")
    subject = named.pop("cohort" if "cohort" in named else "property")
    return getattr(mp.Filter, operator)(subject, *values, *named.pop("filters", []), **named)


def _breakdown(group):
    if isinstance(group, str):
        return group
    if "list_item" in group:
        return mp.GroupBy.list_item(group["property"], group["list_item"], **_without(group, "property", "list_item"))
    if "frequency" in group:
        return mp.FrequencyBreakdown(group["frequency"], **_without(group, "frequency"))
    return _object(mp.CohortBreakdown if "cohort" in group else mp.GroupBy, group)


def _property(value):
    if isinstance(value, dict) and "custom_property_id" in value:
        return mp.CustomPropertyRef(value["custom_property_id"])
    return _object(mp.InlineCustomProperty, value)


def _criterion(criterion):
    """The first key of a criterion says what kind it is."""
    kind, subject = next(iter(criterion.items()))
    if kind in ("all_of", "any_of"):
        return getattr(mp.CohortDefinition, kind)(*map(_criterion, subject))
    return getattr(mp.CohortCriteria, kind)(subject, **_without(criterion, kind))


def _comparison(comparison):
    ((kind, value),) = comparison.items()
    return getattr(mp.TimeComparison, kind)(value)


_CONVERTERS = {
    "events": _each(_metric),
    "steps": _each(lambda step: _object(mp.FunnelStep, step)),
    "exclusions": _each(lambda event: _object(mp.Exclusion, event)),
    "holding_constant": _each(lambda held: _object(mp.HoldingConstant, held)),
    "born_event": lambda event: _object(mp.RetentionEvent, event),
    "return_event": lambda event: _object(mp.RetentionEvent, event),
    "where": _each(_filter),
    "filters": _each(_filter),
    "event_filters": _each(_filter),
    "group_by": _each(_breakdown),
    "segments": _each(_breakdown),
    "property": _property,
    "inputs": lambda inputs: {letter: mp.PropertyInput(**fields) for letter, fields in inputs.items()},
    "cohort": lambda cohort: _criterion(cohort) if isinstance(cohort, dict) else cohort,
    "time_comparison": _comparison,
}
