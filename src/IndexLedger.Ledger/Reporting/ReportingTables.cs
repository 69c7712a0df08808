using static IndexLedger.Ledger.Storage.Sql;

namespace IndexLedger.Ledger.Reporting;

/// <summary>The tables behind the views. They lie outside the schema that readers are given.</summary>
internal static class ReportingTables
{
    public const string Days = $"{Schema}.reported_days";
    public const string Baskets = $"{Schema}.reported_baskets";
    public const string Cases = $"{Schema}.reported_cases";

    public const string Definition = $"""
        create table if not exists {Days} (
            index_id text, effective_date date, position bigint, recorded_at timestamptz, currency text,
            back_tested boolean, restated_under_case int, retracted boolean,
            price_return numeric, total_return numeric, net_return numeric, carried int, absorbs_cases int[],
            divisor numeric, first_divisor numeric, last_divisor numeric,
            divisor_changes jsonb, actions jsonb, review_basket jsonb,
            primary key (index_id, effective_date, position));

        create table if not exists {Baskets} (
            index_id text, effective_date date, position bigint, security_ids text[], shares numeric[],
            prices numeric[], currencies text[], fx_rates numeric[], weights numeric[], carried_ids text[],
            primary key (index_id, effective_date, position));

        create table if not exists {Cases} (
            case_number int, position bigint, index_id text, effective_date date, kind text, status text, days int,
            max_impact_bp numeric, raised_by text, verdict text, summary text, opened_at timestamptz,
            merged_into int, notice text, lapsed boolean,
            primary key (case_number, position));

        -- PostgreSQL's default compression is several times slower. Not every server is built with this one.
        do $$ begin
            alter table {Baskets} alter security_ids set compression lz4, alter shares set compression lz4,
                alter prices set compression lz4, alter currencies set compression lz4,
                alter fx_rates set compression lz4, alter weights set compression lz4;
            exception when feature_not_supported then null; end $$;
        """;
}
