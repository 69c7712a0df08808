using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Context;

/// <summary>Takes a worksheet from the members of the universe to those that a rulebook selects.</summary>
internal sealed class Selector(IndexContext index, Rules rules)
{
    /// <summary>Those that need no share count to be screened, since the caller stops for want of one.</summary>
    public IReadOnlyCollection<string> ExemptFromShareCount { get; init; } = [];

    public Candidate NewCandidate(string id, LocalDate date, bool isCurrent) =>
        new(index.Market.Lineage(id, date), isCurrent);

    /// <param name="factsDate">By default <paramref name="date"/>.</param>
    public Worksheet NewSheet(
        ReviewDates review,
        LocalDate date,
        IReadOnlyList<Candidate> members,
        IReadOnlyDictionary<string, string[]> memory,
        LocalDate? factsDate = null
    ) =>
        new(index.Pricing, review, date, members)
        {
            LaterFactsDate = factsDate,
            HistoryStart = date.PlusMonths(-rules.HistoryMonths),
            FindUniverse = index.FindUniverse,
            PreviousMemory = memory,
        };

    /// <summary>Yields the name of each stage once it has run, so that the caller can count, or stop early.</summary>
    public IEnumerable<string> Run(Worksheet sheet, Forcings forcings)
    {
        foreach (string stage in Apply(rules.UniverseScreens, sheet))
            yield return stage;
        sheet.UniverseSize = sheet.Remaining.Count;

        new RequiredInputs(sheet).Check(rules);
        Admit(sheet);
        yield return "priced";

        forcings.KeepOut(sheet);
        yield return Forcings.StepName;

        foreach (string stage in Apply(rules.Selection, sheet))
            yield return stage;
    }

    public void Admit(Worksheet sheet)
    {
        bool needsShareCounts = rules.Inputs.Any(need => need.Kind == FactKind.Shares);
        sheet.Step = "universe";
        sheet.AdmitPriced(needsShareCount: candidate =>
            needsShareCounts && !ExemptFromShareCount.Contains(candidate.Id)
        );
    }

    private static IEnumerable<string> Apply(IReadOnlyList<NamedStep> steps, Worksheet sheet)
    {
        foreach (var named in steps)
        {
            sheet.Step = named.Path;
            named.Step.Apply(sheet);
            yield return named.Path;
        }
    }
}
