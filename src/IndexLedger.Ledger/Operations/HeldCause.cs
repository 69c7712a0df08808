using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Doubts;

namespace IndexLedger.Ledger.Operations;

/// <summary>One index that a cause holds.</summary>
/// <param name="Doubts">Those of this cause; none where the day cannot be released.</param>
public sealed record HeldIndex(string Index, IndexLevels? WouldBe, IReadOnlyList<Doubt> Doubts);

/// <summary>One thing that holds a day, with every index that it holds.</summary>
/// <param name="Key">Tells it from the day's other causes.</param>
public sealed record HeldCause(
    LocalDate Date,
    string Key,
    string Text,
    bool CanBeReleased,
    IReadOnlyList<HeldIndex> Indices
)
{
    public IEnumerable<Doubt> Doubts => Indices.SelectMany(index => index.Doubts);

    /// <summary>Every security or currency that it is about, in any index.</summary>
    public IReadOnlyList<string> Ids =>
        [.. Doubts.SelectMany(doubt => doubt.Subjects()).Distinct().Order(StringComparer.Ordinal)];

    public Disagreement? Disagreement => Doubts.FirstOrDefault()?.Disagreement;

    /// <summary>The earliest day first.</summary>
    public static List<HeldCause> Group(IEnumerable<Hold> holds)
    {
        var causes = holds.SelectMany(Parts).GroupBy(part => (part.Date, part.Key));
        return [.. causes.Select(Join).OrderBy(cause => cause.Date)];
    }

    /// <summary>Closes that are missing or old come from one file, whichever of them each index holds.</summary>
    internal static string KeyOf(Doubt doubt) =>
        doubt.Kind switch
        {
            DoubtKind.MissingClose
            or DoubtKind.RepeatedCloses
            or DoubtKind.MarketMove
            or DoubtKind.MembershipChange
            or DoubtKind.MissingSource => Words.Name(doubt.Kind),
            DoubtKind.WaitingRow
            or DoubtKind.AbsorbedError
            or DoubtKind.BasketTurnover
            or DoubtKind.ShadowBreak
            or DoubtKind.MissingShadow => doubt.Evidence[0],
            _ => $"{Words.Name(doubt.Kind)} {doubt.Id} {doubt.Disagreement?.Source}".TrimEnd(),
        };

    private static IEnumerable<HeldCause> Parts(Hold hold)
    {
        var held = hold.Held;
        if (held.Doubts is null)
        {
            string text = string.Join("; ", held.Reasons);
            return
            [
                new HeldCause(held.Date, text, text, held.CanBeReleased, [new HeldIndex(hold.Index, held.WouldBe, [])]),
            ];
        }

        return held
            .Doubts.GroupBy(KeyOf)
            .Select(doubts => new HeldCause(
                held.Date,
                doubts.Key,
                doubts.First().Text,
                CanBeReleased: true,
                [new HeldIndex(hold.Index, held.WouldBe, [.. doubts])]
            ));
    }

    /// <summary>In the words of the index that it hits hardest.</summary>
    private static HeldCause Join(IEnumerable<HeldCause> parts)
    {
        var hardestFirst = parts.OrderByDescending(part => part.Doubts.Sum(doubt => doubt.ImpactBp)).ToList();
        return hardestFirst[0] with { Indices = [.. hardestFirst.SelectMany(part => part.Indices)] };
    }
}
