WITH patients AS (SELECT * FROM north UNION ALL SELECT * FROM south),
     totals AS (SELECT customer, sum(cost) AS cost FROM claims
                WHERE paid BETWEEN DATE '2019-01-01' AND DATE '2019-12-31' GROUP BY customer)
SELECT therapy, age, sex, stage IN ('III', 'IV') AS advanced, bmi, coalesce(cost, 0) AS cost,
       ended - admitted AS days, died
FROM patients LEFT JOIN totals ON id = customer
WHERE admitted >= DATE '2020-01-01'
