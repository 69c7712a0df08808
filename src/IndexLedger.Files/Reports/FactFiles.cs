using System.Text;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Reports;

/// <summary>Writes facts as the files that <c>import</c> reads.</summary>
public static class FactFiles
{
    /// <summary>One file for each kind that <paramref name="facts"/> has.</summary>
    public static void Write(FactSet facts, string folder)
    {
        Directory.CreateDirectory(folder);
        var others = facts.Others;
        Pivot(
            FactKind.Securities,
            ["id", "from"],
            others
                .OfType<SecurityDetail>()
                .Select(detail =>
                    (
                        (object?)detail.Id,
                        (object?)(detail.Date == Dates.Beginning ? null : detail.Date),
                        detail.Name,
                        detail.Value
                    )
                )
        );
        Pivot(
            FactKind.Fields,
            ["date", "id"],
            others
                .OfType<FieldValue>()
                .Select(field => ((object?)field.Date, (object?)field.Id, field.Name, field.Value))
        );

        var removals = others
            .OfType<MemberRemoved>()
            .ToDictionary(
                removal => (removal.Universe, removal.Id, removal.Added),
                removal => (LocalDate?)removal.Date
            );
        Table<MemberAdded>(FactKind.Members, "universe,id,added,removed", added =>
            [added.Universe, added.Id, added.Date, removals.GetValueOrDefault((added.Universe, added.Id, added.Date))]
        );
        Table<CorporateAction>(
            FactKind.Actions,
            "ex_date,id,type,amount,ratio,price,other,announced,currency,action_id",
            action =>
                [
                    action.Date,
                    action.Id,
                    Words.Name(action.Type),
                    action.Amount,
                    action.Ratio,
                    action.Price,
                    action.Other,
                    action.Announced,
                    action.Currency,
                    action.ActionId,
                ]
        );
        Table<Tick>(FactKind.Ticks, "time,id,price", tick => [tick.Time, tick.Id, tick.Price]);
        Table<ShareCount>(FactKind.Shares, "date,id,shares,float", count =>
            [count.Date, count.Id, count.Shares, count.FreeFloat]
        );
        Table<FxRate>(FactKind.Fx, "date,currency,per_usd,forward_1m", rate =>
            [rate.Date, rate.Currency, rate.PerUsd, rate.Forward]
        );
        Table<InterestRate>(FactKind.Rates, "date,series,value", rate => [rate.Date, rate.Series, rate.Value]);
        Table<WithholdingRate>(FactKind.Withholding, "date,country,rate", rate => [rate.Date, rate.Country, rate.Rate]);
        Table<Closure>(FactKind.Closures, "date,calendar,reason,short_notice", closure =>
            [closure.Date, closure.Calendar, closure.Reason, closure.ShortNotice]
        );
        Table<CalendarSpan>(FactKind.Calendars, "calendar,from,through,weekend,time_zone", span =>
            [span.Calendar, span.Date, span.Through, span.Weekend, span.Zone]
        );
        Table<CloseSpan>(FactKind.Adjustments, "id,from,through,closes", span =>
            [span.Id, span.Date, span.Through, Words.Name(span.Terms)]
        );
        if (facts.Prices.Count > 0)
            WritePrices(facts.Prices, Path.Combine(folder, "prices.csv"));

        void Table<T>(FactKind kind, string columns, Func<T, object?[]> row) =>
            Save(kind, columns.Split(','), others.OfType<T>().Select(row));

        void Pivot(
            FactKind kind,
            string[] keys,
            IEnumerable<(object? First, object? Second, string Name, string Value)> cells
        )
        {
            string[] names = [.. cells.Select(cell => cell.Name).Distinct()];
            Save(
                kind,
                [.. keys, .. names],
                cells
                    .GroupBy(cell => (cell.First, cell.Second))
                    .Select(row =>
                        (object?[])
                            [
                                row.Key.First,
                                row.Key.Second,
                                .. names.Select(name => row.FirstOrDefault(cell => cell.Name == name).Value),
                            ]
                    )
            );
        }

        void Save(FactKind kind, string[] columns, IEnumerable<object?[]> rows)
        {
            if (!rows.Any())
                return;
            using var output = new StreamWriter(Path.Combine(folder, $"{Words.Name(kind)}.csv"));
            ReportWriter.WriteCsv(columns, rows, output);
        }
    }

    // Apart from the other kinds, as there can be many millions.
    private static void WritePrices(IReadOnlyList<PriceBatch> batches, string path)
    {
        using var output = new StreamWriter(path, append: false, new UTF8Encoding(false), 1 << 16);
        var lines = new StringBuilder("date,id,close,volume\n");
        foreach (var batch in batches)
        {
            string date = batch.Date.Iso();
            for (int row = 0; row < batch.Ids.Length; row++)
            {
                lines.Append(
                    $"{date},{ReportWriter.Quoted(batch.Ids[row])},{batch.Closes[row].ToDecimal()},{batch.Volumes[row].ToNullable()}\n"
                );
            }

            output.Write(lines);
            lines.Clear();
        }
    }
}
