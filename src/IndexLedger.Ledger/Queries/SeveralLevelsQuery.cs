using IndexLedger.Files.Reports;

namespace IndexLedger.Ledger.Queries;

/// <summary>The levels of several indices at one position, an index after another.</summary>
/// <param name="Indices">Empty for all that the reader has.</param>
/// <param name="Currency">By default each index's own.</param>
internal sealed record SeveralLevelsQuery(
    IReadOnlyList<string> Indices,
    LocalDate? From,
    LocalDate? To,
    string? Currency
) : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        var ids = Indices.Count > 0 ? Indices.Distinct() : (await reading.IndicesAsync()).Select(index => index.Id);
        Report? levels = null;
        List<object?[]> rows = [];
        List<string> notes = [];
        foreach (string id in ids)
        {
            var query = new LevelsQuery(id, From, To, Currency);
            string currency = query.CurrencyOf(await reading.IndexAsync(id));
            levels = await query.AnswerAsync(reading);
            rows.AddRange(levels.Rows.Select(object?[] (row) => [id, currency, .. row]));
            notes.AddRange(levels.Notes.Select(note => $"{id}: {note}"));
        }

        Column[] columns = [new("index"), new("currency"), .. levels?.Columns ?? []];
        return new Report("Levels", columns, rows) { Notes = notes };
    }
}
