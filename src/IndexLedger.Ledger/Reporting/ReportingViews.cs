using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Reporting;

/// <summary>
/// The <c>reporting</c> schema. Views are replaced and never dropped, so grants and users' own views outlast an
/// upgrade, and a column can only be added at the end.
/// </summary>
internal static class ReportingViews
{
    private const string CreateSchema = """
        do $$ begin
            if to_regclass('reporting.day_versions') is null
                and exists (select from pg_class where relnamespace = to_regnamespace('reporting')) then
                raise exception 'This database has a schema "reporting" that IndexLedger did not make. Rename it.';
            end if; end $$;
        create schema if not exists reporting;
        """;

    private const string SameDay = "o.index_id = t.index_id and o.effective_date = t.effective_date";

    /// <summary>Gives the condition that the row with this alias is the version in force.</summary>
    private delegate string InForce(string alias);

    public static string Definition(AsyncProgress progress) =>
        string.Join(
            '\n',
            CreateSchema,
            Status(progress),
            Versions("day_versions", ReportingTables.Days, SameDay),
            Versions("constituent_versions", ReportingTables.Baskets, SameDay),
            Versions("case_versions", ReportingTables.Cases, "o.case_number = t.case_number"),
            NowAndAsKnown("levels", Levels),
            NowAndAsKnown("constituents", Constituents),
            NowAndAsKnown("baskets", Baskets),
            NowAndAsKnown("divisors", Divisors),
            NowAndAsKnown("actions", Actions),
            NowAndAsKnown("cases", Cases)
        );

    /// <summary>
    /// Marten's tables are read in functions, since a view on one would stop Marten from altering it.
    /// </summary>
    private static string Status(AsyncProgress progress) =>
        $"""
            create or replace function reporting.passed() returns bigint
                language sql stable security definer set search_path = pg_catalog, pg_temp
                as $$ {progress.SelectPassed} $$;
            create or replace function reporting.positions(out reached bigint, out ledger bigint)
                language sql stable security definer set search_path = pg_catalog, pg_temp
                as $$ {progress.SelectPositions} $$;
            create or replace view reporting.status as
                select reached as position, ledger as ledger_position, reached = ledger as is_current
                from reporting.positions();
            create or replace function reporting.require(known_at bigint) returns boolean language plpgsql stable as $$
                declare reached bigint := (select s.position from reporting.status s);
                begin
                    if known_at is null or known_at > reached then
                        raise exception 'The reporting schema has reached position %, and not %.', reached, known_at;
                    end if;
                    return true;
                end $$;
            """;

    /// <summary>
    /// A row's position ends its transaction, so one that the daemon is half-way through does not show.
    /// </summary>
    private static string Versions(string name, string table, string sameThing) =>
        $"""
            create or replace view reporting.{name} as
            select (select count(*) from {table} o where {sameThing} and o.position <= t.position) as version,
                (select min(o.position) from {table} o
                    where {sameThing} and o.position > t.position and o.position <= passed) as superseded_at,
                t.*
            from {table} t, reporting.passed() passed where t.position <= passed;
            """;

    private static string NowAndAsKnown(string name, Func<InForce, string> select)
    {
        static string Now(string row) => $"{row}.superseded_at is null";
        static string AsKnown(string row) =>
            $"{row}.position <= known_at and coalesce({row}.superseded_at > known_at, true)";

        return $"""
            create or replace view reporting.{name} as {select(Now)};
            create or replace function reporting.{name}_at(known_at bigint) returns setof reporting.{name}
                language sql stable as $$
                select * from ({select(AsKnown)}) answer where (select reporting.require(known_at)) $$;
            """;
    }

    private static string Levels(InForce inForce) =>
        $"""
            select index_id, effective_date, position, currency, price_return, total_return, net_return, divisor,
                carried, version, restated_under_case, absorbs_cases, back_tested, recorded_at
            from reporting.day_versions d where {inForce("d")} and not retracted
            """;

    private static string Constituents(InForce inForce) =>
        $"""
            select b.index_id, b.effective_date, b.position, h.security_id, h.shares, h.price, h.currency, h.fx,
                h.weight, h.security_id = any(b.carried_ids) as carried
            from reporting.constituent_versions b,
                unnest(b.security_ids, b.shares, b.prices, b.currencies, b.fx_rates, b.weights)
                    h(security_id, shares, price, currency, fx, weight)
            where {inForce("b")}
            """;

    private static string Baskets(InForce inForce) =>
        $"""
            select d.index_id, d.effective_date, d.position, h.*
            from reporting.day_versions d, jsonb_to_recordset(d.review_basket) h(
                review date, reference_date date, security_id text, shares numeric, weight numeric,
                target_weight numeric)
            where {inForce("d")}
            """;

    /// <summary>With the jump to a corrected divisor, which starts from whichever day before it is in force.</summary>
    private static string Divisors(InForce inForce) =>
        $"""
            select d.index_id, d.effective_date, d.position, c.step, c.after_close,
                nullif(c.before, 0) as divisor_before, c.after as divisor_after, c.cause, c.security as security_id
            from reporting.day_versions d,
                rows from (jsonb_to_recordset(d.divisor_changes)
                    as (after_close boolean, before numeric, after numeric, cause text, security text))
                with ordinality c(after_close, before, after, cause, security, step)
            where {inForce("d")}
            union all
            select d.index_id, d.effective_date, d.position, 0, false, previous.last_divisor, d.first_divisor,
                coalesce('the error of case ' || nullif(array_to_string(d.absorbs_cases, ', '), ''), 'an earlier error')
                    || ' is put right',
                null
            from reporting.day_versions d, lateral (
                select p.last_divisor from reporting.day_versions p
                where p.index_id = d.index_id and p.effective_date < d.effective_date
                    and {inForce("p")} and not p.retracted
                order by p.effective_date desc limit 1) previous
            where {inForce("d")} and d.absorbs_cases is not null and d.first_divisor <> previous.last_divisor
            """;

    private static string Actions(InForce inForce) =>
        $"""
            select d.index_id, d.effective_date, d.position, a.step, a.security_id, a.kind, a.description, a.flow,
                a.gain, a.amount, a.gross_points, a.net_points
            from reporting.day_versions d,
                rows from (jsonb_to_recordset(d.actions) as (
                    security_id text, kind text, description text, flow numeric, gain numeric, amount numeric,
                    gross_points numeric, net_points numeric))
                with ordinality a(security_id, kind, description, flow, gain, amount, gross_points, net_points, step)
            where {inForce("d")}
            """;

    private static string Cases(InForce inForce) =>
        $"""
            select index_id, effective_date, position, case_number, kind, status, days, max_impact_bp, raised_by,
                verdict, summary, opened_at, merged_into, notice
            from reporting.case_versions c where {inForce("c")} and not lapsed
            """;
}
