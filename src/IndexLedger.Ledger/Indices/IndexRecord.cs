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
public sealed record IndexCreated(LocalDate Date, string Source, string Rulebook);

public sealed record RulingAdopted(LocalDate Date, int Case, Ruling Ruling);

/// <summary>An index as people have defined it: the fold of its own stream.</summary>
public sealed class IndexRecord
{
    private readonly Lazy<IndexTerms> terms;

    private IndexRecord(IReadOnlyList<RecordedEvent> events)
        : this(
            events[0].Stamp,
            (IndexCreated)events[0].Data,
            [.. events.Select(recorded => recorded.Data).OfType<RulingAdopted>()]
        ) { }

    private IndexRecord(Stamp stamp, IndexCreated created, RulingAdopted[] adopted)
    {
        (Id, CreatedAt, Created) = (Streams.IndexOf(stamp.Stream), stamp, created);
        var rescinded = adopted
            .Select(each => each.Ruling)
            .OfType<Rescission>()
            .Select(rescission => rescission.Case)
            .ToList();
        Standing = Array.FindAll(adopted, each => each.Ruling is not Rescission && !rescinded.Contains(each.Case));
        Rulings = [.. Standing.Select(each => each.Ruling)];
        terms = new(() => new(Read(created.Rulebook), Rulings, amendment => Read(amendment.Rulebook)));

        Rulebook Read(string text) => RulebookFile.ReadStored(text, $"the rulebook of {Id}");
    }

    public string Id { get; }
    public Stamp CreatedAt { get; }
    public IndexCreated Created { get; }

    /// <summary>The rulings that were adopted and not rescinded, each with its case.</summary>
    public IReadOnlyList<RulingAdopted> Standing { get; }

    public IReadOnlyList<Ruling> Rulings { get; }
    public IndexTerms Terms => terms.Value;
    public Rulebook Rulebook => Terms.Rulebook;

    /// <summary>The text of the rulebook in force.</summary>
    public string RulebookTextOn(LocalDate date) =>
        Rulings.OfType<Amendment>().LastOrDefault(amendment => amendment.Date <= date)?.Rulebook ?? Created.Rulebook;

    /// <summary>As it would be with one more ruling.</summary>
    public IndexRecord With(Ruling ruling) => new(CreatedAt, Created, [.. Standing, new(ruling.Date, Case: 0, ruling)]);

    /// <summary>An index can be built only on older ones.</summary>
    public static List<IndexRecord> ParentsFirst(IEnumerable<IndexRecord> indices) =>
        [.. indices.OrderBy(index => index.CreatedAt.Position)];

    public static async Task<IndexRecord?> FindAsync(LedgerView view, string id) =>
        IndexId.IsValid(id) && await view.ListCachedAsync(StreamRange.Only(Streams.Index(id))) is [_, ..] events
            ? Fold(events)
            : null;

    public static async Task<IndexRecord> GetAsync(LedgerView view, string id)
    {
        if (await FindAsync(view, id) is { } index)
            return index;
        var all = await AllAsync(view);
        throw new NotFoundException(
            $"There is no index '{id}' at position {view.Position}. "
                + (
                    all.Count > 0
                        ? $"Valid choices: {Words.Some([.. all.Select(other => other.Id)], 30)}."
                        : "Make one with 'indexledger index create'."
                )
        );
    }

    /// <summary>In order of id.</summary>
    public static async Task<List<IndexRecord>> AllAsync(LedgerView view) =>
        [
            .. (await view.ListCachedAsync(StreamRange.Under(Streams.Indices)))
                .GroupBy(recorded => recorded.Stamp.Stream)
                .OrderBy(stream => stream.Key, StringComparer.Ordinal)
                .Select(stream => Fold([.. stream])),
        ];

    private static IndexRecord Fold(IReadOnlyList<RecordedEvent> events) =>
        FoldCache.GetOrFold(events, all => new IndexRecord(all));
}
