"""Random reports, as the connector's options."""

import random
from datetime import date, timedelta

EVENTS = ["Sign Up", "Purchase", "$ae_session", 'Say "hi", twice', "Größe ✓", "a\\b"]
PROPERTIES = ["plan", "$browser", "Odd Name", "it's", "größe", "a.b"]
TEXTS = ["pro", "US", "50%", 'a "b" \\ c', "日本", "1", "x,y"]
# None is so small that Python writes it with an exponent: a flow's step sends numbers as text.
NUMBERS = [0, 1, -3, 50, 2.5, 0.001, 10**12]
TYPES = ["string", "number", "boolean", "datetime"]
CALENDAR = ["day", "week", "month"]
OF_PROPERTY = ["average", "median", "min", "max", "p25", "p75", "p90", "p99"]

# The filters that work in a cohort, those that also work in a flow's step, and all that test a property.
IN_COHORT = ["equals", "not_equals", "contains", "not_contains", "greater_than", "less_than", "between"]
IN_COHORT += ["is_set", "is_not_set"]
IN_FLOW_STEP = [*IN_COHORT, "at_least", "at_most", "not_between", "is_true", "is_false", "in_the_last"]
IN_FLOW_STEP += ["on", "not_on", "before", "since", "date_between", "date_not_between"]
OPERATORS = [*IN_FLOW_STEP, "starts_with", "ends_with", "not_in_the_last", "in_the_next"]


class RandomQueries(random.Random):
    def insights(self):
        metrics = self.several(self.metric, 3)
        options = {"events": metrics, **self.chart(frequency=True)}
        if any(isinstance(metric, str) for metric in metrics):
            options |= self.math("math_property", lambda: self.choice(PROPERTIES))
        if len(metrics) > 1 and self.chance():
            formula = self.choice(["B / A", "(A - B) * 100", "A+B"])
            if self.chance():
                metrics.append({"formula": formula, **self.some(label=TEXTS)})
            else:
                options |= {"formula": formula, **self.some(formula_label=TEXTS)}
        options |= self.choice([{}, {"rolling": self.randint(1, 365)}, {"cumulative": True}])
        return options | self.some(mode=["timeseries", "total", "table"], unit=[*CALENDAR, "hour", "quarter"])

    def funnel(self):
        steps = [self.event(label=TEXTS, order=["loose", "any"]) for _ in range(self.randint(2, 4))]
        session = {"conversion_window_unit": "session"}
        window = self.some(conversion_window=[2, 12], conversion_window_unit=["second", "minute", "hour", *CALENDAR])
        window.setdefault("conversion_window", 3)
        measure = [
            window | self.some(math=["conversion_rate_unique", "conversion_rate_total", "unique", "total"]),
            {"math": self.choice([*OF_PROPERTY, "total", "histogram"]), "math_property": self.choice(PROPERTIES)},
            {"math": "conversion_rate_session", "conversion_window": self.randint(1, 12), **session},
        ]
        held = {"property": self.choice(PROPERTIES), **self.some(resource_type=["events", "people"])}
        excluded = {"event": self.choice(EVENTS), **self.some(from_step=[0], to_step=[1, len(steps) - 1])}
        return {"steps": steps, **self.chart(), **self.choice(measure)} | self.some(
            order=["loose", "any"],
            unit=CALENDAR,
            mode=["steps", "trends", "table"],
            reentry_mode=["default", "basic", "aggressive", "optimized"],
            exclusions=[[excluded], ["Cancel", excluded]],
            holding_constant=[[held], ["cart", held]],
        )

    def retention(self):
        return {"born_event": self.event(), "return_event": self.event(), **self.chart(mixed=False)} | self.some(
            retention_unit=CALENDAR,
            unit=CALENDAR,
            alignment=["birth", "interval_start"],
            bucket_sizes=[sorted(self.sample(range(1, 60), 3))],
            math=["retention_rate", "unique", "total", "average"],
            mode=["curve", "trends", "table"],
            unbounded_mode=["none", "carry_back", "carry_forward", "consecutive_forward"],
            retention_cumulative=[True, False],
        )

    def flow(self):
        where = self.several(lambda: self.property_filter(OPERATORS))
        counting = [
            self.some(count_type=["unique", "total"], conversion_window=[1, 12], conversion_window_unit=CALENDAR),
            {"count_type": "session", "conversion_window": 1, "conversion_window_unit": "session"},
        ]
        return {"event": self.several(self.flow_step), **self.period(), **self.choice(counting)} | self.some(
            forward=range(1, 6),
            reverse=range(6),
            cardinality=range(1, 51),
            collapse_repeated=[True, False],
            hidden_events=[self.sample(EVENTS, 2)],
            exclusions=[self.sample(EVENTS, 1)],
            mode=["sankey", "paths", "tree"],
            where=[where, [*where, self.cohort_filter()]],
            segments=[self.several(lambda: self.breakdown(frequency=True))],
            data_group_id=[7],
        )

    def chart(self, frequency=False, mixed=True):
        where = self.several(self.filter, 3) + ([self.frequency_filter()] if frequency and self.chance() else [])
        groups = self.several(lambda: self.breakdown(frequency), 2 if mixed else 1)
        return self.period() | self.some(
            where=[where],
            group_by=[groups],
            time_comparison=[
                {"relative": self.choice([*CALENDAR, "quarter", "year"])},
                {self.choice(["absolute_start", "absolute_end"]): self.days()[0]},
            ],
            data_group_id=[7, 2**62],
            limit=[1, 50_000],
        )

    def period(self):
        first, last = self.days()
        return self.choice([{}, {"last": self.randint(1, 365)}, {"from_date": first, "to_date": last}])

    def metric(self):
        if self.chance(0.15):
            return {"cohort": self.randint(1, 999), **self.some(name=TEXTS)}
        event = self.event(segment_method=["all", "first"])
        return event if isinstance(event, str) else event | self.math("property", self.property)

    def math(self, key, a_property):
        of_values = [*OF_PROPERTY, "total"]
        of_any = ["unique_values", "most_frequent", "first_value", "multi_attribution", "numeric_summary"]
        per_user = ["unique_values", "total", "average", "min", "max"]
        with_property = [
            {"math": self.choice(of_values), **self.some(per_user=per_user)},
            {"math": self.choice(of_any)},
            {"math": "percentile", "percentile_value": self.choice([5, 99.9])},
            {"math": "histogram", "per_user": self.choice(per_user)},
        ]
        if self.chance():
            return {key: a_property(), **self.choice(with_property)}
        return self.some(math=["total", "unique", "dau", "wau", "mau", "cumulative_unique", "sessions"])

    def event(self, **more):
        if self.chance(0.3):
            return self.choice(EVENTS)
        filters = self.some(filters=[self.several(self.filter)], filters_combinator=["all", "any"])
        return {"event": self.choice(EVENTS), **filters, **self.some(**more)}

    def flow_step(self):
        if self.chance(0.15):
            edge = self.choice(["start", "end"])
            return {"event": f"$session_{edge}", "session_event": edge}
        step = {"event": self.choice(EVENTS)} | self.some(
            label=TEXTS,
            forward=range(1, 6),
            reverse=range(6),
            filters=[self.several(lambda: self.property_filter(IN_FLOW_STEP), 3)],
            filters_combinator=["all", "any"],
        )
        return self.choice([step, step, step["event"]])

    def filter(self):
        if self.chance(0.15):
            return self.cohort_filter()
        if self.chance(0.1):
            items = self.several(lambda: self.property_filter(IN_COHORT))
            return {"op": "list_contains", "property": "cart", "filters": items} | self.some(
                quantifier=["any", "all"], resource_type=["events", "people"]
            )
        tested = self.property()
        is_boolean = isinstance(tested, dict) and tested.get("property_type") == "boolean"
        return self.property_filter(["is_true", "is_false"] if is_boolean else OPERATORS) | {"property": tested}

    def property_filter(self, operators):
        operator = self.choice(operators)
        test = {"op": operator, "property": self.choice(PROPERTIES), **self.some(resource_type=["events", "people"])}
        if operator.startswith("is_"):
            return test
        if "in_the" in operator:
            return test | {"value": self.randint(1, 90), "unit": self.choice(["hour", *CALENDAR])}
        if "between" in operator:
            return test | {"value": self.days() if "date" in operator else sorted(self.sample(NUMBERS, 2))}
        if "equals" in operator:
            return test | {"value": self.choice([self.choice(TEXTS), self.sample(TEXTS, 2)])}
        if operator in ("on", "not_on", "before", "since"):
            return test | {"value": self.days()[0]}
        return test | {"value": self.choice(TEXTS if operator.endswith(("contains", "with")) else NUMBERS)}

    def cohort_filter(self):
        return {"op": self.choice(["in_cohort", "not_in_cohort"]), **self.cohort()}

    def frequency_filter(self):
        lookback = {"date_range_value": self.randint(1, 30), "date_range_unit": self.choice(CALENDAR)}
        test = {"op": "frequency", "event": self.choice(EVENTS), "value": self.randint(0, 9)}
        return (test | self.choice([{}, lookback])) | self.some(
            operator=["is at least", "is at most", "is greater than", "is less than", "is equal to"],
            event_filters=[self.several(lambda: self.property_filter(OPERATORS))],
            label=TEXTS,
        )

    def breakdown(self, frequency):
        buckets = {"bucket_size": self.randint(1, 5), "bucket_min": 0, "bucket_max": self.randint(10, 99)}
        kinds = [
            self.choice(PROPERTIES),
            {"property": self.property(), **self.some(property_type=TYPES)},
            {"property": self.property(), "property_type": "number", **buckets},
            {"property": "cart", "list_item": self.choice(PROPERTIES), **self.some(sub_type=TYPES)},
            self.cohort() | self.some(include_negated=[True, False]),
        ]
        by_frequency = {"frequency": self.choice(EVENTS), **self.choice([{}, buckets]), **self.some(label=TEXTS)}
        return self.choice([*kinds, by_frequency] if frequency else kinds)

    def property(self):
        if self.chance(0.7):
            return self.choice(PROPERTIES)
        inputs = {
            letter: {"name": self.choice(PROPERTIES), **self.some(type=TYPES, resource_type=["event", "user"])}
            for letter in "AB"
        }
        formula = {"formula": "A * B", "inputs": inputs}
        formula |= self.some(property_type=TYPES, resource_type=["events", "people"])
        return self.choice([formula, {"custom_property_id": self.randint(1, 999)}])

    def cohort(self):
        return {"cohort": self.choice([self.randint(1, 999), self.definition(depth=1)]), **self.some(name=TEXTS)}

    def definition(self, depth):
        return {self.choice(["all_of", "any_of"]): self.several(lambda: self.criterion(depth), 3)}

    def criterion(self, depth):
        if depth and self.chance(0.2):
            return self.definition(depth - 1)
        first, last = self.days()
        recent = {f"within_{self.choice(CALENDAR)}s": self.randint(1, 12)}
        window = self.choice([recent, {"from_date": first, "to_date": last}])
        did = {"did_event": self.choice(EVENTS), self.choice(["at_least", "at_most", "exactly"]): self.randint(0, 9)}
        where = self.some(where=[self.several(lambda: self.property_filter(IN_COHORT))])
        aggregate = {"aggregation": self.choice(["total", "unique", "average", "median"]), "aggregation_property": "x"}
        has = {"has_property": self.choice(PROPERTIES)}
        number = {"value": self.choice(NUMBERS), "property_type": "number"}
        return self.choice(
            [
                did | window | where,
                did | window | where | aggregate,
                {"did_not_do_event": self.choice(EVENTS), **window},
                has | {"value": self.choice(TEXTS), **self.some(operator=IN_COHORT[:4])},
                has | number | self.some(operator=["equals", "greater_than", "less_than"]),
                {self.choice(["property_is_set", "property_is_not_set"]): self.choice(PROPERTIES)},
                {self.choice(["in_cohort", "not_in_cohort"]): self.randint(1, 999)},
            ]
        )

    def days(self):
        return [str(date(2024, 1, 1) + timedelta(days)) for days in sorted(self.sample(range(365), 2))]

    def some(self, **choices):
        """Gives about half of the keys, each with one of its values."""
        return {key: self.choice(values) for key, values in choices.items() if self.chance()}

    def several(self, make, most=2):
        return [make() for _ in range(self.randint(1, most))]

    def chance(self, probability=0.5):
        return self.random() < probability
