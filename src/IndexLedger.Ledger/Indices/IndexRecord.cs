using IndexLedger.Engine;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Indices;

/// <param name="Date">The base date.</param>
/// <param name="Source">The name or path that the rulebook was given by.</param>
/// <param name="Rulebook">Fully resolved, as YAML.</param>
public sealed record IndexCreated(LocalDate Date, string Source, string Rulebook)
{
    /// <summary>
    /// The day of its creation, where the rulebook states no launch date. It is kept out of the rulebook, so that a
    /// copy of that does not claim it.
    /// </summary>
    public LocalDate? LaunchDate { get; init; }
}

public sealed record RulingAdopted(LocalDate Date, int Case, Ruling Ruling);

/// <summary>An index as people have defined it: the fold of its own stream, since any retirement.</summary>
public sealed class IndexRecord
{
    private const int IdsListed = 30;

    private readonly RulingAdopted[] adoptions;
    private readonly Lazy<IndexTerms> terms;

    private IndexRecord(Stamp stamp, IndexCreated created, RulingAdopted[] adoptions)
    {
        this.adoptions = adoptions;
        Id = Streams.IndexOf(stamp.Stream);
        CreatedAt = stamp;
        Created = created;
        var rescindedCases = adoptions
            .Select(adopted => adopted.Ruling)
            .OfType<Rescission>()
            .Select(rescission => rescission.Case)
            .ToList();
        Standing = Array.FindAll(adoptions, adopted =>
            adopted.Ruling is not Rescission && !rescindedCases.Contains(adopted.Case)
        );
        Rulings = [.. Standing.Select(adopted => adopted.Ruling)];
        terms = new(() =>
            new IndexTerms(Parse(created.Rulebook, created.LaunchDate), Rulings, amendment => Parse(amendment.Rulebook))
        );
    }

    public string Id { get; }
    public Stamp CreatedAt { get; }
    public IndexCreated Created { get; }

    /// <summary>The rulings that were adopted and not rescinded, each with its case.</summary>
    public IReadOnlyList<RulingAdopted> Standing { get; }
    public IReadOnlyList<Ruling> Rulings { get; }
    public IndexTerms Terms => terms.Value;
    public Rulebook Rulebook => Terms.Rulebook;

    internal bool HasAdoptedRulings => adoptions.Length > 0;

    /// <summary>An index can be built only on older ones.</summary>
    public static List<IndexRecord> ParentsFirst(IEnumerable<IndexRecord> indices) =>
        [.. indices.OrderBy(index => index.CreatedAt.Position)];

    public static async Task<IndexRecord?> FindAsync(LedgerView view, string id)
    {
        if (!IndexId.IsValid(id))
            return null;
        var events = await view.ListCachedAsync(StreamRange.Only(Streams.Index(id)));
        return FoldUnlessRetired(events);
    }

    public static async Task<IndexRecord> GetAsync(LedgerView view, string id) =>
        await FindAsync(view, id) ?? throw NotFound(id, await AllAsync(view), view);

    /// <summary>In order of id.</summary>
    public static async Task<List<IndexRecord>> AllAsync(LedgerView view)
    {
        var events = await view.ListCachedAsync(StreamRange.Under(Streams.Indices));
        var streams = events
            .GroupBy(recorded => recorded.Stamp.Stream)
            .OrderBy(stream => stream.Key, StringComparer.Ordinal);
        return [.. streams.Select(stream => FoldUnlessRetired([.. stream])).OfType<IndexRecord>()];
    }

    /// <summary>Until it has, it can be replaced or retired.</summary>
    public Task<bool> HasPublishedAsync(LedgerView view) => Retirements.HasPublishedAsync(view, Id);

    /// <summary>The text of the rulebook in force.</summary>
    public string RulebookTextOn(LocalDate date) =>
        Rulings.OfType<Amendment>().LastOrDefault(amendment => amendment.Date <= date)?.Rulebook ?? Created.Rulebook;

    /// <summary>As it would be with one more ruling.</summary>
    public IndexRecord With(Ruling ruling) =>
        new(CreatedAt, Created, [.. Standing, new RulingAdopted(ruling.Date, Case: 0, ruling)]);

    internal static NotFoundException NotFound(string id, List<IndexRecord> choices, LedgerView view)
    {
        var ids = choices.ConvertAll(other => other.Id);
        string remedy =
            ids.Count > 0
                ? $"Valid choices: {Words.Some(ids, IdsListed)}."
                : "Make one with 'indexledger index create'.";
        return new NotFoundException($"There is no index '{id}' at position {view.Position}. {remedy}");
    }

    /// <summary>As it would be if some cases had not been approved.</summary>
    internal IndexRecord Without(HashSet<int> cases) =>
        adoptions.Any(adopted => cases.Contains(adopted.Case))
            ? new(CreatedAt, Created, Array.FindAll(adoptions, adopted => !cases.Contains(adopted.Case)))
            : this;

    private static IndexRecord? FoldUnlessRetired(IReadOnlyList<RecordedEvent> stream)
    {
        long retired = Retirements.LastIn(stream);
        var events = retired == 0 ? stream : [.. stream.Where(recorded => recorded.Position > retired)];
        return events.Count > 0 ? FoldCache.GetOrFold(events, Fold) : null;
    }

    private static IndexRecord Fold(IReadOnlyList<RecordedEvent> events)
    {
        var creation = events[0];
        var adoptions = events.Select(recorded => recorded.Data).OfType<RulingAdopted>();
        return new IndexRecord(creation.Stamp, (IndexCreated)creation.Data, [.. adoptions]);
    }

    private Rulebook Parse(string text, LocalDate? launchDate = null) =>
        RulebookFile.ReadStored(text, $"the rulebook of {Id}", launchDate);
}
