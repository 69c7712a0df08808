using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Reporting;
using IndexLedger.Ledger.Storage;
using Npgsql;

namespace IndexLedger.Ledger.Tests.Reporting;

/// <summary>Reads the reporting schema, and holds it against the product's own queries.</summary>
internal static class ReportingSql
{
    public static Task CatchUpAsync(this TestLedger ledger, int batchSize = 200) =>
        new AsyncDaemon(ledger.Session.Ledger, Cancellation) { BatchSize = batchSize }.CatchUpAsync(
            new ReportingProjection()
        );

    /// <summary>Each row's cells in full precision, with bars between.</summary>
    public static async Task<List<string>> SelectAsync(this TestLedger ledger, string sql)
    {
        await using var connection = new NpgsqlConnection(ledger.Database);
        await connection.OpenAsync(Cancellation);
        await using var command = new NpgsqlCommand(sql, connection);
        await using var reader = await command.ExecuteReaderAsync(Cancellation);
        List<string> rows = [];
        while (await reader.ReadAsync(Cancellation))
            rows.Add(string.Join('|', Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue).Select(Spell)));
        return rows;
    }

    /// <param name="knownAt">Null for the views, which give what is in force.</param>
    public static async Task AssertReportsAsQueriesDoAsync(this TestLedger ledger, long? knownAt = null)
    {
        var reading = await ledger.Session.ReadAsync(new KnownAt(knownAt));
        string From(string view) => knownAt is null ? $"reporting.{view}" : $"reporting.{view}_at({knownAt})";
        async Task<IEnumerable<string>> AskAsync(IQuery query, string columns)
        {
            var report = await reading.AskAsync(query);
            var places = columns.Split(", ").Select(report.ColumnOf).ToList();
            return report.Rows.Select(row => string.Join('|', places.Select(place => Spell(row[place]))));
        }

        const string OfCase = "kind, status, days, max_impact_bp, raised_by, verdict, summary";
        Assert.Equal(
            await AskAsync(new CasesQuery(), $"case, index, first_date, {OfCase}"),
            await ledger.SelectAsync(
                $"select case_number, index_id, effective_date, {OfCase} from {From("cases")} order by 1"
            )
        );

        foreach (var index in await IndexRecord.AllAsync(reading.View))
        {
            Task<List<string>> SelectAsync(string columns, string view, string rest = "order by 1") =>
                ledger.SelectAsync(
                    $"select effective_date, {columns} from {From(view)} where index_id = '{index.Id}' {rest}"
                );

            const string OfLevel = "price_return, total_return, net_return, divisor, carried, version, back_tested";
            Assert.Equal(
                await AskAsync(new LevelsQuery(index.Id), $"date, {OfLevel}"),
                await SelectAsync(OfLevel, "levels")
            );
            var days = await History.DaysAsync(reading.View, index.Id, Dates.Beginning, Dates.End);
            Assert.Equal(
                days.Select(day => $"{day.Date:R}|{day.Stamp.Commit}"),
                await SelectAsync("position", "levels")
            );

            const string OfHolding = "shares, price, currency, fx, weight, carried";
            List<string> holdings = [];
            foreach (var day in index.Rulebook.IsDerived ? [] : days)
            {
                var rows = await AskAsync(new ConstituentsQuery(index.Id, day.Date), $"id, {OfHolding}");
                holdings.AddRange(rows.Select(row => $"{day.Date:R}|{row}"));
            }
            Assert.Equal(holdings.Order(), (await SelectAsync($"security_id, {OfHolding}", "constituents")).Order());
            if (index.Rulebook.IsDerived)
                continue;

            const string When = "case when after_close then 'after close' else 'before open' end";
            Assert.Equal(
                await AskAsync(new DivisorsQuery(index.Id), "date, when, before, after, cause, security"),
                await SelectAsync(
                    $"{When}, divisor_before, divisor_after, cause, security_id",
                    "divisors",
                    "and divisor_before is not null order by 1, step"
                )
            );
        }
    }

    private static string Spell(object? cell) =>
        ReportWriter.Exact(cell is DateTime date ? LocalDate.FromDateTime(date) : cell);
}
