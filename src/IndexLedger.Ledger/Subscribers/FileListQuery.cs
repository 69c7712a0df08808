using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Subscribers;

/// <summary>The subscriber files that a reader can fetch, each as its day's latest version.</summary>
/// <param name="AddressOf">Where a day's file of a kind is served.</param>
internal sealed record FileListQuery(
    string Index,
    LocalDate? From,
    LocalDate? To,
    Func<LocalDate, FileKind, string> AddressOf
) : IndexQuery(Index)
{
    protected override bool NeedsBasket => false;

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        Reports.RequireInOrder(From, To);

        var retracted = (await reading.RetractionsAsync(Index)).Where(day => day.Date.IsWithin(From, To));
        var days = (await reading.SummariesAsync(Index, From, To)).Concat(retracted).OrderBy(day => day.Date);
        return Report.Of(
            $"{Index}: files",
            days.SelectMany(_ => SubscriberFile.KindsOf(index, reading), (day, kind) => (Day: day, Kind: kind)),
            ("date", Show.Text, file => file.Day.Date),
            ("kind", Show.Text, file => Words.Name(file.Kind)),
            ("version", Show.Whole, file => file.Day.Version),
            ("retracted", Show.Text, file => file.Day.Retracted),
            ("name", Show.Text, file => SubscriberFile.NameOf(Index, file.Day, file.Kind)),
            ("url", Show.Text, file => AddressOf(file.Day.Date, file.Kind))
        ) with
        {
            Notes =
            [
                "A file that has changed since its version was published comes with '-revised-' and a mark in its "
                    + "name.",
            ],
        };
    }
}
