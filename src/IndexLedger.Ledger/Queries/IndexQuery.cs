using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Queries;

/// <summary>A question about one index. Whatever it gives of days before the launch is marked as back-tested.</summary>
public abstract record IndexQuery(string Index) : IQuery
{
    /// <summary>The day that the answer is about; null where each row has a <c>date</c> of its own.</summary>
    protected virtual LocalDate? Day => null;

    /// <summary>False where a derived series, which has no basket, can answer too.</summary>
    protected virtual bool NeedsBasket => true;

    /// <summary>Whether the answer names constituents, which a licence for levels does not cover.</summary>
    private protected virtual bool NamesConstituents => NeedsBasket;

    public async Task<Report> AnswerAsync(Reading reading)
    {
        var index = await reading.IndexAsync(Index);
        if (NamesConstituents)
            reading.Licensed.RequireConstituents(Index);
        if (NeedsBasket && index.Rulebook.IsDerived)
        {
            string underlyings = string.Join(" and ", index.Rulebook.Underlyings);
            string remedy = index.Rulebook.Underlyings.All(reading.Licensed.HasConstituents)
                ? $" Ask about {underlyings}."
                : "";
            throw new RefusalException($"{Index} is derived from {underlyings}, and has no basket of its own.{remedy}");
        }
        return MarkBackTested(await AnswerAsync(reading, index), index);
    }

    protected abstract Task<Report> AnswerAsync(Reading reading, IndexRecord index);

    /// <summary>A person sees the mark in the title of an answer about one day, and otherwise in a column.</summary>
    private Report MarkBackTested(Report report, IndexRecord index)
    {
        int dateColumn = report.ColumnOf("date");
        bool IsBackTested(object?[] row) =>
            index.Rulebook.IsBackTested(Day ?? (LocalDate?)row[dateColumn] ?? Dates.End);

        bool anyIsBackTested = report.Rows.Any(IsBackTested);
        bool isAboutOneDay = Day is not null;
        return report with
        {
            Title = anyIsBackTested && isAboutOneDay ? $"{report.Title} (back-tested)" : report.Title,
            Columns =
            [
                .. report.Columns,
                new Column("back_tested", Reports.ShownIf(anyIsBackTested && !isAboutOneDay)),
            ],
            Rows = [.. report.Rows.Select(object?[] (row) => [.. row, IsBackTested(row)])],
        };
    }
}
