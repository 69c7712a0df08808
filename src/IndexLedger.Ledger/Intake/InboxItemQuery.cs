using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Intake;

/// <summary>The rows of one item, for the operator who is to accept them.</summary>
internal sealed record InboxItemQuery(int Number) : IQuery
{
    public static Report RowsOf(InboxItem item) =>
        Report.Of(
            $"Inbox item {item.Number}",
            item.Rows.SelectMany(LinesOf),
            ("fact", Show.Text, line => line.Topic),
            ("as_read", Show.Text, line => line.Statement)
        ) with
        {
            Notes =
            [
                item.Summary,
                .. item.FilesRead.SelectMany(file => file.Notes.Select(note => $"{file.Name}: {note}.")),
            ],
        };

    public async Task<Report> AnswerAsync(Reading reading)
    {
        reading.Actor.MustBeStaff("read the inbox");
        return RowsOf(await InboxItem.GetAsync(reading.View, Number));
    }

    private static IEnumerable<(string Topic, string Statement)> LinesOf(Fact row)
    {
        yield return (row.Topic(), row.Statement());
        if (row is not SuppliedBasket basket)
            yield break;

        foreach (var line in basket.Lines)
            yield return ($"the {Words.Name(basket.Terms)} of {line.Id}", line.Statement());
    }
}
