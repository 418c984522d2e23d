-- A week of the shop in SQL alone: spark-sql --jars spark-mixpanel.jar -f weekly.sql
SET first_day = 2025-03-01;
SET last_day = 2025-03-07;

-- A view costs no request until it is read.
CREATE OR REPLACE TEMPORARY VIEW events USING mixpanel OPTIONS (
  from_date '${first_day}', to_date '${last_day}', columns 'plan STRING, amount DOUBLE'
);

CREATE OR REPLACE TEMPORARY VIEW signup_funnel USING mixpanel OPTIONS (
  resource 'funnel', steps 'Sign Up, Add To Cart, Purchase',
  from_date '${first_day}', to_date '${last_day}'
);

-- Mixpanel applies both filters, so only the large purchases are downloaded.
SELECT plan, count(DISTINCT event_id) AS large_purchases
FROM events
WHERE event_name = 'Purchase' AND amount > 50
GROUP BY plan
ORDER BY plan;

SELECT step, event, count, overall_conv_ratio FROM signup_funnel ORDER BY step;
