using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Insights;

/// <summary>Each spell for which an index held a security, through a day.</summary>
public sealed record HoldersQuery(string Security, LocalDate On) : IQuery
{
    private static readonly Type[] BasketChanges =
    [
        typeof(BasketReconstituted),
        typeof(ActionApplied),
        typeof(ErrorAbsorbed),
    ];

    public async Task<Report> AnswerAsync(Reading reading)
    {
        var spells = await SpellsAsync(reading);
        return Report.Of(
            $"{Security}: indices that held it",
            spells,
            ("index", Show.Text, spell => spell.Index.Id),
            ("joined", Show.Text, spell => spell.Joined),
            ("how", Show.Text, spell => spell.How),
            ("left", Show.Text, spell => spell.Left),
            ("why", Show.Text, spell => spell.Why),
            ("back_tested", Reports.ShownIf(spells.Exists(spell => spell.IsBackTested)), spell => spell.IsBackTested)
        );
    }

    /// <summary>Every security that an index has held whose constituents this reader has.</summary>
    internal static async Task<HashSet<string>> EverHeldAsync(Reading reading, LocalDate through)
    {
        HashSet<string> ids = [];
        foreach (var index in await WithConstituentsAsync(reading))
        {
            var changes = await ChangesInForceAsync(reading, index, through);
            ids.UnionWith(changes.SelectMany(HoldingsIn).Select(holding => holding.Id));
        }
        return ids;
    }

    /// <returns>Whether such an index held the security on a day.</returns>
    internal async Task<Func<LocalDate, bool>> DaysHeldAsync(Reading reading)
    {
        var spells = await SpellsAsync(reading);
        return date => spells.Exists(spell => date.IsWithin(spell.Joined, spell.Left));
    }

    private static async Task<List<IndexRecord>> WithConstituentsAsync(Reading reading) =>
        (await reading.IndicesAsync()).FindAll(index =>
            !index.Rulebook.IsDerived && reading.Licensed.HasConstituents(index.Id)
        );

    private static Holding[] HoldingsIn(Determination change) =>
        change switch
        {
            BasketReconstituted review => review.Basket.Holdings,
            ErrorAbsorbed absorbed => absorbed.Corrected.Basket.Holdings,
            ActionApplied { Review: null, Holdings: { } holdings } => holdings,
            _ => [],
        };

    private async Task<List<HeldSpell>> SpellsAsync(Reading reading)
    {
        List<HeldSpell> spells = [];
        foreach (var index in await WithConstituentsAsync(reading))
            spells.AddRange(await SpellsAsync(reading, index));
        return spells;
    }

    private async Task<List<HeldSpell>> SpellsAsync(Reading reading, IndexRecord index)
    {
        List<HeldSpell> spells = [];
        foreach (var change in await ChangesInForceAsync(reading, index, On))
        {
            bool wasHeld = spells.Count > 0 && spells[^1].Left is null;
            if (StatusAfter(change) is not { } status || status.IsHeld == wasHeld)
                continue;
            if (status.IsHeld)
                spells.Add(new HeldSpell(index, change.Date, status.Cause));
            else
                spells[^1] = spells[^1] with { Left = change.Date, Why = status.Cause };
        }
        return spells;
    }

    /// <summary>Those of each day's latest version, in date order.</summary>
    private static async Task<IEnumerable<Determination>> ChangesInForceAsync(
        Reading reading,
        IndexRecord index,
        LocalDate through
    )
    {
        var days = await reading.SummariesAsync(index.Id, through: through);
        var latestLevelAt = days.ToDictionary(day => day.Date, day => day.Position);
        var streams = StreamRange.Months(Streams.Days(index.Id), Dates.Beginning, through);
        var events = await reading.View.ListAsync(new EventQuery([streams], Types: BasketChanges));

        bool IsInForce(RecordedEvent recorded) =>
            latestLevelAt.TryGetValue(((Determination)recorded.Data).Date, out long position)
            && recorded.Stamp.Commit >= position;

        return events.Where(IsInForce).Select(recorded => (Determination)recorded.Data).OrderBy(change => change.Date);
    }

    /// <summary>Null where the change says nothing of the security.</summary>
    private Status? StatusAfter(Determination change) =>
        change switch
        {
            BasketReconstituted review => new Status(IsIn(review.Basket), "a review, after the close"),
            ErrorAbsorbed absorbed => new Status(IsIn(absorbed.Corrected.Basket), "an error that was put right"),
            ActionApplied { Review: null } action when GivesShares(action) => new Status(
                IsHeld: true,
                action.Description
            ),
            ActionApplied { Review: null } action when action.Removed == Security => new Status(
                IsHeld: false,
                action.Description
            ),
            _ => null,
        };

    private bool IsIn(Basket basket) => basket.Find(Security) is not null;

    private bool GivesShares(ActionApplied action) =>
        action.Holdings?.Any(holding => holding.Id == Security && holding.Pending != Pending.Joins) == true;

    private sealed record Status(bool IsHeld, string Cause);

    private sealed record HeldSpell(
        IndexRecord Index,
        LocalDate Joined,
        string How,
        LocalDate? Left = null,
        string? Why = null
    )
    {
        public bool IsBackTested => Index.Rulebook.IsBackTested(Joined);
    }
}
