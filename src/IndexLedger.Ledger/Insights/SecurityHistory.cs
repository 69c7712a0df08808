using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Insights;

/// <summary>A security's closes in date order, each version of a corrected one on a row of its own.</summary>
public sealed record ClosesQuery(string Security, LocalDate From, LocalDate To) : IQuery
{
    public const string InForce = "in force";

    public async Task<Report> AnswerAsync(Reading reading)
    {
        reading.Actor.MustBeStaff("read market data");
        List<(Close Close, Stamp Stamp, bool IsWithdrawal, string? Reason)> versions = [];
        await foreach (
            var recorded in reading.View.Read(new(StreamRange.Months(Streams.FactsOf(FactKind.Prices), From, To)))
        )
        {
            if (recorded.Data is PriceBatch batch && Array.IndexOf(batch.Ids, Security) is >= 0 and var row)
                versions.Add((batch.At(row), recorded.Stamp, false, null));
            if (recorded.Data is not FactsCorrected corrected)
                continue;
            versions.AddRange(
                corrected
                    .Corrections.Where(correction => correction.Was.Key().Subject == Security)
                    .Select(correction =>
                        (
                            (Close)(correction.Now ?? correction.Was),
                            recorded.Stamp,
                            correction.Now is null,
                            (string?)corrected.Reason
                        )
                    )
            );
        }
        var rows = versions
            .Where(version => From <= version.Close.Date && version.Close.Date <= To)
            .GroupBy(version => version.Close.Date)
            .OrderBy(day => day.Key)
            .SelectMany(day =>
                day.Select((version, at) => (Entry: version, Number: at + 1, IsLast: at == day.Count() - 1))
            );
        return Report.Of(
            $"{Security}: closes",
            rows,
            ("date", Show.Text, row => row.Entry.Close.Date),
            ("close", Show.Price, row => row.Entry.IsWithdrawal ? null : row.Entry.Close.Price),
            ("volume", Show.Whole, row => row.Entry.IsWithdrawal ? null : row.Entry.Close.Volume),
            ("version", Show.Whole, row => row.Number),
            ("status", Show.Text, row => row.Entry.IsWithdrawal ? "withdrawn"
                : row.IsLast ? InForce
                : "replaced"),
            ("position", Show.Text, row => row.Entry.Stamp.Position),
            ("recorded_at", Show.Text, row => row.Entry.Stamp.RecordedAt),
            ("actor", Show.Text, row => row.Entry.Stamp.Actor),
            ("reason", Show.Text, row => row.Entry.Reason)
        );
    }
}

/// <summary>The actions in force that concern a security, as its subject or as the other party.</summary>
public sealed record ActionsQuery(string Security, LocalDate From, LocalDate To) : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        var market = await Markets.LoadAsync(
            reading.View,
            StreamRange.Months(Streams.FactsOf(FactKind.Actions), From, To),
            StreamRange.Months(Streams.Dividends, From, To)
        );
        return Report.Of(
            $"{Security}: corporate actions",
            market.Actions(From.PlusDays(-1), To).Where(action => action.Id == Security || action.Other == Security),
            ("ex_date", Show.Text, action => action.Date),
            ("id", Show.Text, action => action.Id),
            ("type", Show.Text, action => action.TypeInWords()),
            ("terms", Show.Text, action => action.Statement())
        );
    }
}

/// <summary>Each spell for which an index held a security, through a day.</summary>
public sealed record HoldersQuery(string Security, LocalDate On) : IQuery
{
    private static readonly Type[] ChangesToBaskets =
    [
        typeof(BasketReconstituted),
        typeof(ActionApplied),
        typeof(ErrorAbsorbed),
    ];

    public async Task<Report> AnswerAsync(Reading reading)
    {
        List<Holding> spells = [];
        foreach (var index in (await IndexRecord.AllAsync(reading.View)).Where(index => !index.Rulebook.IsDerived))
            spells.AddRange(await SpellsAsync(reading, index));
        return Report.Of(
            $"{Security}: indices that held it",
            spells,
            ("index", Show.Text, spell => spell.Index.Id),
            ("joined", Show.Text, spell => spell.Joined),
            ("how", Show.Text, spell => spell.How),
            ("left", Show.Text, spell => spell.Left),
            ("why", Show.Text, spell => spell.Why),
            ("back_tested", spells.Exists(IsBackTested) ? Show.Text : Show.Hidden, spell => IsBackTested(spell))
        );

        static bool IsBackTested(Holding spell) => spell.Index.Rulebook.IsBackTested(spell.Joined);
    }

    private async Task<List<Holding>> SpellsAsync(Reading reading, IndexRecord index)
    {
        var inForceFrom = (await reading.SummariesAsync(index.Id, through: On)).ToDictionary(
            day => day.Date,
            day => day.Position
        );
        var events = await reading.View.ListAsync(
            new EventQuery([StreamRange.Months(Streams.Days(index.Id), Dates.Beginning, On)], Types: ChangesToBaskets)
        );
        var changes = events
            .Select(recorded => (recorded.Stamp.Commit, Made: (Determination)recorded.Data))
            .Where(change => change.Commit >= inForceFrom.GetValueOrDefault(change.Made.Date, long.MaxValue))
            .Select(change => change.Made)
            .OrderBy(made => made.Date);
        List<Holding> spells = [];
        foreach (var made in changes)
        {
            if (Says(made) is not var (isHeld, cause) || isHeld == (spells is [.., { Left: null }]))
                continue;
            if (isHeld)
                spells.Add(new(index, made.Date, cause));
            else
                spells[^1] = spells[^1] with { Left = made.Date, Why = cause };
        }
        return spells;
    }

    private (bool IsHeld, string Cause)? Says(Determination made) =>
        made switch
        {
            BasketReconstituted change => (change.Basket.Find(Security) is not null, "a review, after the close"),
            ErrorAbsorbed absorbed => (
                absorbed.Corrected.Basket.Find(Security) is not null,
                $"case {string.Join(", ", absorbed.Cases)}"
            ),
            ActionApplied { Review: null } action
                when action.Holdings?.Any(holding => holding.Id == Security && holding.Pending != Pending.Joins)
                    == true => (true, action.Description),
            ActionApplied { Review: null } action when action.Removed == Security => (false, action.Description),
            _ => null,
        };

    private sealed record Holding(
        IndexRecord Index,
        LocalDate Joined,
        string How,
        LocalDate? Left = null,
        string? Why = null
    );
}

/// <summary>The securities whose id, ticker or name holds some text.</summary>
public sealed record FindSecurities(string Text, LocalDate On) : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading) =>
        Report.Of(
            "Securities",
            (await reading.SecuritiesAsync())
                .Securities.Where(Matches)
                .OrderBy(security => security.Id, StringComparer.Ordinal),
            ("id", Show.Text, security => security.Id),
            ("name", Show.Text, security => security.Attribute("name", On)),
            ("ticker", Show.Text, security => security.Attribute("ticker", On)),
            ("sector", Show.Text, security => security.Attribute("sector", On)),
            ("country", Show.Text, security => security.Attribute("country", On))
        );

    private bool Matches(Security security) =>
        new[] { security.Id, security.Attribute("ticker", On), security.Attribute("name", On) }.Any(text =>
            text?.Contains(Text, StringComparison.OrdinalIgnoreCase) == true
        );
}
