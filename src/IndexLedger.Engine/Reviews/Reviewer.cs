using IndexLedger.Engine.Context;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Engine.Steps;
using IndexLedger.Engine.Weighting;

namespace IndexLedger.Engine.Reviews;

/// <summary>What holding a review gives.</summary>
internal sealed record ReviewResult(ReviewHeld Record, ProForma ProForma, IReadOnlyList<NoticeGiven> Notices);

/// <summary>Holds a review on its reference date, and gives the basket that it implements.</summary>
internal sealed class Reviewer(IndexContext index, ReviewDates review)
{
    /// <summary>
    /// What a new basket is worth, in the index currency. Being fixed, it keeps a pro forma apart from the live level.
    /// </summary>
    private const decimal Notional = 1_000_000_000;

    private readonly Rules rules = index.RulesFor(review);

    public ReviewResult Hold(IndexState state)
    {
        var date = review.Reference;
        var forcings = new Forcings(index.Rulings, date);
        var ids = index.Members(date).Union(forcings.ForcedIn).Order(StringComparer.Ordinal);
        Candidate[] members = [.. ids.Select(id => new Candidate(index.Market[id], state.Basket.Contains(id)))];
        var sheet = NewSheet(date, members, state.Memory);

        var funnel = Select(sheet, forcings);
        WeightingSteps.Run(sheet, rules.Weighting);

        var proForma = new ProForma(review, BasketOf(sheet), sheet.Memory);
        return new ReviewResult(ReviewRecords.Of(sheet, rules, funnel), proForma, sheet.Notices);
    }

    /// <summary>The basket after the implementation close, from the pro forma priced at that close.</summary>
    public Basket Implement(ProForma proForma, LocalDate date)
    {
        var holdings = Array.FindAll(proForma.Basket.Holdings, holding =>
            holding.Pending != Pending.LeavesOrWrittenOff
        );
        var selected = Array.FindAll(holdings, holding => holding.Target > 0 && holding.Price > 0);
        if (selected.Length == 0)
        {
            throw new RefusalException(
                $"Every security that the review of {date:R} selected has left since {review.Reference:R}. "
                    + "Check the actions and the universe."
            );
        }
        if (rules.IndexShares == IndexShares.ReferenceClose)
            return new Basket(holdings);

        Candidate[] survivors = [.. selected.Where(holding => holding.Pending == Pending.None).Select(AsCandidate)];
        var sheet = NewSheet(date, survivors, proForma.Memory);
        if (rules.IndexShares == IndexShares.ReweighedAtImplementation)
            WeightingSteps.Run(sheet, rules.Weighting);
        else
            ShareOutWeightOfLeavers(sheet);
        return BasketOf(sheet);
    }

    private Funnel Select(Worksheet sheet, Forcings forcings)
    {
        var funnel = new Funnel(sheet);
        new Admission(sheet, rules).Run();
        funnel.Count("priced");
        forcings.KeepOut(sheet);
        funnel.Count(Forcings.StepName);
        foreach (var named in rules.Selection)
        {
            sheet.Step = named.Path;
            named.Step.Apply(sheet);
            funnel.Count(named.Path);
        }
        forcings.KeepIn(sheet);
        funnel.Count(Forcings.StepName);
        return funnel;
    }

    private void ShareOutWeightOfLeavers(Worksheet sheet)
    {
        double total = sheet.Members.Sum(candidate => candidate.Weight);
        if (Math.Abs(total - 1) <= Capping.Tolerance)
            return;
        foreach (var candidate in sheet.Members)
            candidate.Weight /= total;

        // Sharing it out must not lift anyone over a cap.
        WeightingSteps.Run(sheet, [.. rules.Weighting.Where(named => named.Step is Cap)]);
    }

    private Candidate AsCandidate(Holding holding) =>
        new(index.Market[holding.Id], isCurrent: false)
        {
            Price = holding.Price,
            Currency = holding.Currency,
            Fx = holding.Fx,
            Weight = holding.Target,
        };

    private Worksheet NewSheet(LocalDate date, Candidate[] members, IReadOnlyDictionary<string, string[]> memory) =>
        new(index.Pricing, review, date, members)
        {
            HistoryStart = date.PlusMonths(-rules.HistoryMonths),
            FindUniverse = index.FindUniverse,
            PreviousMemory = memory,
        };

    private Basket BasketOf(Worksheet sheet)
    {
        // Given shares hold only while no constraint has changed a weight.
        bool sharesAreGiven = sheet.Remaining.All(candidate =>
            candidate.GivenShares is not null && candidate.WeightPath.Distinct().Count() == 1
        );
        List<Holding> holdings = [];
        foreach (var candidate in sheet.Remaining.OrderBy(candidate => candidate.Id, StringComparer.Ordinal))
        {
            decimal targetValue = (decimal)candidate.Weight * Notional;
            decimal shares = sharesAreGiven ? candidate.GivenShares ?? 0 : targetValue / candidate.PriceInIndexCurrency;
            var holding = new Holding(
                candidate.Id,
                Precision.Shares(shares),
                candidate.Price,
                candidate.Currency,
                candidate.Fx
            )
            {
                Target = candidate.Weight,
                FloatShares = rules.Treatment.FollowedShares(candidate.Security, sheet.Date),
            };
            holdings.Add(holding);
        }
        return new Basket([.. holdings]);
    }
}
