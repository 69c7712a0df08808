using IndexLedger.Engine;
using IndexLedger.Engine.Checks;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Ledger.Cases;

namespace IndexLedger.Ledger.Facts;

/// <param name="WouldOpen">On a dry run, the cases that the change would open or reassess.</param>
public sealed record ImportResult(
    IReadOnlyList<FileRead> Files,
    long Added,
    long Unchanged,
    IReadOnlyList<Correction> Corrections,
    IReadOnlyList<CaseRecord> WouldOpen
)
{
    /// <summary>Those that change only a volume come last.</summary>
    public IEnumerable<Correction> WeightiestFirst =>
        Corrections.OrderBy(correction => correction is { Was: Close was, Now: Close now } && was.Price == now.Price);

    /// <summary>What to say where no case follows.</summary>
    public string WithNoCase =>
        Corrections
            .Select(correction => (correction.Was as FxRate)?.Currency)
            .OfType<string>()
            .Distinct()
            .Order()
            .ToList()
            is [_, ..] currencies
            ? $"No case opens. Levels converted to {Words.Some(currencies)} follow the corrected rates, and say so."
            : "No published number changes.";

    /// <summary>What the data checks make of the new facts, among those already known.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];
}
