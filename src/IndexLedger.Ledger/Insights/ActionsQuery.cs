using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Insights;

/// <summary>The actions in force that concern a security, as its subject or as the other party.</summary>
public sealed record ActionsQuery(string Security, LocalDate From, LocalDate To) : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        var actions = await AllAsync(reading.View, From, To);
        if (reading.Licensed.IsLimited)
        {
            var wasHeldOn = await new HoldersQuery(Security, To).DaysHeldAsync(reading);
            actions = actions.FindAll(action => wasHeldOn(action.Date));
        }

        return Report.Of(
            $"{Security}: corporate actions",
            actions.Where(action => action.Id == Security || action.Other == Security),
            ("ex_date", Show.Text, action => action.Date),
            ("id", Show.Text, action => action.Id),
            ("type", Show.Text, action => action.TypeInWords()),
            ("terms", Show.Text, action => action.Statement())
        );
    }

    /// <summary>Every security's actions and dividends that go ex in a period.</summary>
    internal static async Task<List<CorporateAction>> AllAsync(LedgerView view, LocalDate from, LocalDate through)
    {
        var actions = StreamRange.Months(Streams.FactsOf(FactKind.Actions), from, through);
        var dividends = StreamRange.Months(Streams.Dividends, from, through);
        var market = await Markets.LoadAsync(view, actions, dividends);
        return market.Actions(after: from.PlusDays(-1), through);
    }
}
