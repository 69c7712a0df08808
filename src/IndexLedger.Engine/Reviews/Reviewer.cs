using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Engine.Weighting;

namespace IndexLedger.Engine.Reviews;

/// <summary>Holds a review on its reference date, and gives the basket that it implements.</summary>
internal sealed class Reviewer(IndexContext index, ReviewDates review)
{
    /// <summary>What a new basket is worth, in the index currency. Being fixed, it keeps a pro forma apart from the live level.</summary>
    private const decimal Notional = 1_000_000_000;

    private readonly Rules rules = index.RulesFor(review);

    public (ReviewHeld Record, ProForma ProForma, IReadOnlyList<NoticeGiven> Notices) Hold(IndexState state)
    {
        var date = review.Reference;
        var forcings = index.Terms.ForcingsOn(date);
        var ids = index
            .Members(date)
            .Union(forcings.Where(forcing => forcing.In).Select(forcing => forcing.Security))
            .Order(StringComparer.Ordinal);
        var sheet = NewSheet(
            date,
            [.. ids.Select(id => new Candidate(index.Market[id], state.Basket.Find(id) is not null))],
            state.Memory
        );
        List<FunnelStage> funnel = [new("universe", sheet.Members.Count)];
        Admit(sheet);
        Count("priced");
        Discretion.KeepOut(sheet, forcings);
        Count(sheet.Step);
        foreach (var (section, name, step) in rules.Selection)
        {
            sheet.Step = $"{section}/{name}";
            step.Apply(sheet);
            Count(sheet.Step);
        }
        Discretion.KeepIn(sheet, forcings);
        Count("committee");
        Weigh(sheet, rules.Weighting);

        var record = new ReviewHeld(
            date,
            review,
            [.. sheet.ValueNames],
            [.. rules.Weighting.Select(step => step.Name)],
            [.. funnel],
            [.. sheet.Constraints],
            [.. sheet.Members.Select(candidate => RecordOf(candidate, sheet))]
        );
        return (record, new(review, BasketOf(sheet), sheet.Memory), sheet.Notices);

        void Count(string step)
        {
            if (sheet.Remaining.Count == 0)
                throw NobodyLeft(sheet);
            if (sheet.Remaining.Count != funnel[^1].Remaining)
                funnel.Add(new(step, sheet.Remaining.Count));
        }
    }

    /// <summary>The basket after the implementation close, from the pro forma priced at that close.</summary>
    public Basket Implement(ProForma proForma, LocalDate date)
    {
        var holdings = Array.FindAll(proForma.Basket.Holdings, holding =>
            holding.Pending != Pending.LeavesOrWrittenOff
        );
        if (!holdings.Any(holding => holding.Target > 0 && holding.Price > 0))
        {
            throw new RefusalException(
                $"Every security that the review of {date:R} selected has left since {review.Reference:R}. Check the actions and the universe."
            );
        }

        if (rules.IndexShares == IndexShares.ReferenceClose)
            return new(holdings);

        Candidate[] survivors =
        [
            .. holdings
                .Where(holding => holding is { Target: > 0, Price: > 0, Pending: Pending.None })
                .Select(holding => new Candidate(index.Market[holding.Id], false)
                {
                    Price = holding.Price,
                    Currency = holding.Currency,
                    Fx = holding.Fx,
                    Weight = holding.Target,
                }),
        ];
        var sheet = NewSheet(date, survivors, proForma.Memory);
        if (rules.IndexShares == IndexShares.ReweighedAtImplementation)
        {
            Weigh(sheet, rules.Weighting);
        }
        else if (survivors.Sum(candidate => candidate.Weight) is var total && Math.Abs(total - 1) > Capping.Tolerance)
        {
            // Sharing out the weight of those that left must not lift anyone over a cap.
            foreach (var candidate in survivors)
                candidate.Weight /= total;
            Weigh(sheet, [.. rules.Weighting.Where(step => step.Step is Cap)]);
        }
        return BasketOf(sheet);
    }

    private Worksheet NewSheet(LocalDate date, Candidate[] members, IReadOnlyDictionary<string, string[]> previous) =>
        new(index.Pricing, review, date, members)
        {
            HistoryStart = date.PlusMonths(-rules.HistoryMonths),
            Universes = index.FindUniverse,
            Previous = previous,
        };

    private void Admit(Worksheet sheet)
    {
        var date = sheet.Date;
        var missing = rules
            .Inputs.Where(need => need.Required && !IsSupplied(need, sheet))
            .Select(need => need.ToString())
            .ToList();
        if (missing.Count > 0)
        {
            throw new RefusalException(
                $"The review of {review.Implementation:R} needs {string.Join(", and ", missing)}, which no member has on {date:R}. "
                    + "Import what is missing and calculate again; 'indexledger rulebook show' lists every input."
            );
        }

        bool usesCaps = rules.Inputs.Any(need => need.Kind == FactKind.Shares);
        sheet.Exclude(candidate =>
        {
            var security = candidate.Security;
            if (security.Ending(date) is { } ending)
                return $"its {ending.TypeInWords()} went ex on {ending.Date:R}";
            if (index.Pricing.RecentPrice(security, date) is not { } price)
                return $"no close on {date:R} or the ten trading days before";
            if (usesCaps && security.Shares(date) is null)
                return $"no share count on {date:R}";
            (candidate.Price, candidate.Currency) = (price, index.Pricing.CurrencyOf(security, date));
            candidate.Fx = index.Pricing.Fx(candidate.Currency, date);
            sheet.Value(candidate, "close");
            return null;
        });
        sheet.Priced = [.. sheet.Remaining];
    }

    private bool IsSupplied(InputNeed need, Worksheet sheet) =>
        need.Kind switch
        {
            FactKind.Members => index.FindUniverse(need.Name)?.Members(sheet.Date).Count > 0,
            FactKind.Shares => sheet.Members.Any(member => member.Security.Shares(sheet.Date) is not null),
            FactKind.Securities => sheet.Members.Any(member =>
                member.Security.Attribute(need.Name, sheet.Date) is not null
            ),
            FactKind.Fields => sheet.Members.Any(member => member.Security.Field(need.Name, sheet.Date) is not null),
            FactKind.Prices => sheet.Members.Any(member =>
                index.Pricing.RecentRow(member.Security, sheet.Date) is >= 0 and var row
                && !member.Security.Prices.VolumeAt(row).IsMissing
            ),
            _ => true,
        };

    private static void Weigh(Worksheet sheet, IReadOnlyList<NamedStep> steps)
    {
        sheet.Constraints.Clear();
        foreach (var candidate in sheet.Members)
        {
            candidate.WeightPath.Clear();
            candidate.Bound = null;
        }
        for (int at = 0; at < steps.Count; at++)
        {
            string name = sheet.Step = $"{steps[at].Section}/{steps[at].Name}";
            NamedStep[] earlier = [.. steps.Take(at)];
            void Reweigh()
            {
                Weigh(sheet, earlier);
                (sheet.Step, sheet.Reweigh) = (name, Reweigh);
            }
            sheet.Reweigh = Reweigh;
            steps[at].Step.Apply(sheet);
            foreach (var candidate in sheet.Remaining)
                candidate.WeightPath.Add(candidate.Weight);
        }
    }

    private Basket BasketOf(Worksheet sheet)
    {
        bool sharesAreGiven = sheet.Remaining.All(candidate =>
            candidate.GivenShares is not null && candidate.WeightPath.Distinct().Count() == 1
        );
        return new([
            .. sheet
                .Remaining.OrderBy(candidate => candidate.Id, StringComparer.Ordinal)
                .Select(candidate => new Holding(
                    candidate.Id,
                    Precision.Shares(
                        sharesAreGiven
                            ? candidate.GivenShares ?? 0
                            : (decimal)candidate.Weight * Notional / (candidate.Price * candidate.Fx)
                    ),
                    candidate.Price,
                    candidate.Currency,
                    candidate.Fx,
                    Target: candidate.Weight,
                    FloatShares: rules.Treatment.FollowedShares(candidate.Security, sheet.Date)
                )),
        ]);
    }

    private static CandidateRecord RecordOf(Candidate candidate, Worksheet sheet)
    {
        bool selected = candidate.Outcome == Outcome.Selected;
        string[] values =
        [
            .. sheet.ValueNames.Select(name =>
                candidate.Values.GetValueOrDefault(name) switch
                {
                    double number => $"{number:G12}",
                    var other => other?.ToString() ?? "",
                }
            ),
        ];
        double? score =
            candidate.Values.GetValueOrDefault(CandidateValues.Score) as double?
            ?? (selected && !sheet.ValueNames.Contains(CandidateValues.Score) ? 1 : null);
        return new(
            candidate.Id,
            candidate.Outcome,
            candidate.Step,
            candidate.Reason,
            values,
            candidate.IsCurrent,
            candidate.Rank,
            score,
            selected ? [.. candidate.WeightPath] : null,
            selected ? candidate.Bound : null
        );
    }

    private RefusalException NobodyLeft(Worksheet sheet)
    {
        var example = sheet.Members.Last(candidate => candidate.Step == sheet.Step);
        return new(
            $"The review of {review.Implementation:R} has nobody left after the step {sheet.Step} (for example {example.Id}: {example.Reason}). "
                + $"Check that the data covers {sheet.Date:R} and the history before it, or choose a later base date."
        );
    }
}
