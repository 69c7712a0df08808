using IndexLedger.Engine.Actions;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Engine.Weighting;

namespace IndexLedger.Engine.Governance;

/// <summary>Carries out the rulings that put a security in or take it out.</summary>
internal static class Discretion
{
    private const string Kind = "committee";

    /// <summary>Before anything else of the morning, so that a removal price beats the day's own action.</summary>
    public static void BeforeTheOpen(Morning morning)
    {
        var due = morning
            .Index.Terms.Rulings.Where(ruling => morning.Previous < ruling.Date && ruling.Date <= morning.Date)
            .ToList();
        foreach (var ruling in due.Where(ruling => ruling is not Forcing forcing || IsLast(forcing, due)))
        {
            switch (ruling, morning.Basket.Find(ruling.Concerns() ?? ""))
            {
                case (RemovalPrice removal, { } holding):
                    morning.Drop(holding, Kind, $"{holding.Id}, at the committee's price", removal.Price);
                    break;
                case (Forcing { In: false }, { } holding):
                    morning.Drop(holding, Kind, $"{holding.Id}, forced out by the committee");
                    break;
                case (Forcing { In: true } forcing, null):
                    Add(morning, forcing);
                    break;
                case (Forcing { In: true }, not null):
                    Skip(morning, ruling, "is a constituent already");
                    break;
                case (Forcing or RemovalPrice, null):
                    Skip(morning, ruling, "is not a constituent");
                    break;
            }
        }
    }

    /// <summary>Before the screens, so that another takes the place.</summary>
    public static void KeepOut(Worksheet sheet, IReadOnlyList<Forcing> forcings)
    {
        sheet.Step = Kind;
        sheet.Exclude(candidate =>
            forcings.FirstOrDefault(forcing => !forcing.In && forcing.Security == candidate.Id) is { } forcing
                ? $"forced out by the committee from {forcing.Date:R}"
                : null
        );
    }

    /// <summary>After the selection, beside those that it chose.</summary>
    public static void KeepIn(Worksheet sheet, IReadOnlyList<Forcing> forcings)
    {
        foreach (var forcing in forcings.Where(forcing => forcing.In))
        {
            if (
                sheet.Priced.Except(sheet.Remaining).FirstOrDefault(other => other.Id == forcing.Security)
                is not { } candidate
            )
            {
                continue;
            }

            candidate.Decide(Outcome.Selected, Kind, $"forced in by the committee from {forcing.Date:R}");
            // With no score of its own it is weighed as an average one would be.
            if (
                sheet.ValueNames.Contains(CandidateValues.Score)
                && sheet.Number(candidate, CandidateValues.Score) is null
            )
            {
                sheet.Set(candidate, CandidateValues.Score, 1);
            }

            sheet.Reserve.Remove(candidate);
            sheet.Remaining.Add(candidate);
        }
    }

    private static bool IsLast(Forcing forcing, List<Ruling> due) =>
        ReferenceEquals(
            forcing,
            due.OfType<Forcing>().Where(other => other.Security == forcing.Security).OrderBy(other => other.Date).Last()
        );

    private static void Skip(Morning morning, Ruling ruling, string why) =>
        morning.Notices.Add(
            new(
                morning.Date,
                NoticeKind.RuleNotApplied,
                $"The ruling to {ruling.Describe()} changes nothing at the open: {ruling.Concerns()} {why}.{(ruling is Forcing ? " Reviews are still held to it." : "")}"
            )
        );

    private static void Add(Morning morning, Forcing forcing)
    {
        var security = morning.Index.Market[forcing.Security];
        var ending = security.Ending(morning.Previous);
        // Stopping here could be for good: a close that never was cannot be imported.
        if (ending is not null || morning.Pricing.RecentPrice(security, morning.Previous) is not { } price)
        {
            Skip(
                morning,
                forcing,
                ending is null ? "has no recent close" : $"ended with its {ending.TypeInWords()} of {ending.Date:R}"
            );
            return;
        }
        var holding = morning.NewHolding(security.Id, 1, price);
        decimal weight = forcing.Weight ?? (1m / (morning.Basket.Constituents().Count() + 1));
        var additions = morning.Rules.BetweenReviews.Additions;
        // An index that holds one share of each, or all that float, takes the newcomer the same way.
        decimal shares = (
            forcing.Weight is null && additions != Additions.None
                ? GivenShares.Of(additions, security, morning.Previous)
                : null
        ) ?? (morning.Basket.Value() * weight / (1 - weight) / holding.Value());
        holding = holding with
        {
            Shares = Precision.Shares(shares),
            Target = morning.IsLive ? 0 : (double)weight,
            FloatShares = morning.Rules.Treatment.FollowedShares(security, morning.Previous),
        };
        morning.Record(
            Kind,
            security.Id,
            $"{security.Id}, forced in by the committee: added at {Words.Number(price)}",
            [holding],
            flow: holding.Value()
        );
    }
}
