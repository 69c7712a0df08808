using IndexLedger.Engine.Context;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Engine.Steps;
using IndexLedger.Engine.Weighting;

namespace IndexLedger.Engine.Reviews;

/// <summary>
/// The reviews that supplied baskets bring. Each is held afresh at every close until its own, so an announcement
/// changes nothing of what is implemented.
/// </summary>
internal sealed class BasketReviews(IndexContext index)
{
    /// <summary>
    /// Null where the index makes its own first basket. An earlier basket is carried to the base date.
    /// </summary>
    public ReviewDates? First()
    {
        if (index.Rulebooks.First.StartingBaskets is not { } name)
            return null;

        var baseDate = index.BaseDate;
        var basket = Require(name, baseDate, knownOn: baseDate);
        var firstClose = index.Calendar.OnOrAfter(basket.Date);
        return new ReviewDates(baseDate, Reference: firstClose, Implementation: baseDate)
        {
            Basket = basket.Fingerprint(),
        };
    }

    /// <summary>Those of the baskets that are dated after one day, and known by another.</summary>
    public IEnumerable<ReviewDates> UnderWay(LocalDate after, LocalDate date)
    {
        if (index.Rulebooks.On(date).FollowedBaskets is not { } name)
            return [];

        var known = index.RequireBaskets(name).All.Where(basket => basket.Date > after && basket.FirstEffect() <= date);
        return known.Select(basket => new ReviewDates(basket.Date, Reference: date, CloseOf(basket)));
    }

    /// <summary>Whether a review is one to hold afresh on a day. An amendment can end that.</summary>
    public bool IsHeldAfresh(ReviewDates review, LocalDate date) =>
        index.RulesFor(review).Supplied is not null && index.Rulebooks.On(date).FollowsBaskets;

    /// <summary>The review on the data of a day, and with the basket that it then takes.</summary>
    public ReviewDates HeldOn(ReviewDates review, LocalDate date)
    {
        var held = review with { Reference = date };
        return held with { Basket = BasketOf(held).Fingerprint() };
    }

    /// <summary>False once its basket is corrected or withdrawn: a replay then has to take it again.</summary>
    public bool StillStands(ReviewDates review)
    {
        if (review.Basket is null)
            return true;

        var series = index.Market.Baskets.GetValueOrDefault(NameFor(review));
        return series?.Latest(review.Implementation, review.Reference)?.Fingerprint() == review.Basket;
    }

    public SuppliedLines LinesOf(ReviewDates review)
    {
        var basket = BasketOf(review);
        Dictionary<string, BasketLine> lines = [];
        foreach (var line in basket.Lines.Select(line => CarryForward(line, basket, review.Reference)))
        {
            // Two can have passed into one.
            lines[line.Id] = lines.TryGetValue(line.Id, out var other)
                ? new BasketLine(line.Id, line.Factored() + other.Factored())
                : line;
        }

        return new SuppliedLines(basket, lines);
    }

    /// <summary>To leave one out unasked would spread its weight over the others, and look right.</summary>
    public void AccountForUnpriced(Worksheet sheet, SuppliedLines supplied, Forcings forcings)
    {
        var basket = supplied.Basket;
        bool EndedSince(Candidate member) => member.Security.Ending(sheet.Date)?.Date > basket.Date;
        var unpriced = sheet
            .Members.Where(member => member is { Outcome: Outcome.Excluded, Step: "universe" })
            .Where(member =>
                supplied.ById.ContainsKey(member.Id) && !EndedSince(member) && forcings.WhyOut(member.Id) is null
            )
            .Select(member => $"{member.Id} ({member.Reason})")
            .ToList();
        if (unpriced.Count == 0)
            return;

        var review = sheet.Review;
        bool isOnlyProForma = review.Reference < review.Implementation && review.Implementation > index.BaseDate;
        if (isOnlyProForma || index.RulesFor(review).Supplied?.IfUnpriced == IfUnpriced.LeaveOut)
        {
            string part = isOnlyProForma ? "the pro forma of " : "";
            sheet.Notice(NoticeKind.MissingInput, $"{part}{basket.Topic()} leaves out {Words.Some(unpriced)}.");
            return;
        }

        string otherRemedy = index.IsTakeOver(review)
            ? ""
            : " To leave such out, set if_unpriced: leave_out on the step supplied.";
        throw new RefusalException(
            $"The basket {basket.Name} of {basket.Date:R} holds {Words.Some(unpriced)}. "
                + $"Import what is missing, or correct the basket.{otherRemedy}"
        );
    }

    private SuppliedBasket BasketOf(ReviewDates review) =>
        Require(NameFor(review), review.Implementation, knownOn: review.Reference);

    private string NameFor(ReviewDates review)
    {
        bool isFirst = review.Implementation <= index.BaseDate;
        return (isFirst ? index.Rulebooks.First.StartingBaskets : index.Rulebooks.On(review.Reference).FollowedBaskets)
            ?? "";
    }

    private SuppliedBasket Require(string name, LocalDate date, LocalDate knownOn)
    {
        var series = index.RequireBaskets(name);
        return series.Latest(date, knownOn)
            ?? throw new RefusalException(
                $"The first basket {name} is of {series.All[0].Date:R}, and one is needed on {date:R}. "
                    + "Import an earlier one, or start on that day."
            );
    }

    /// <summary>That of its day; on a day with none, the next.</summary>
    private LocalDate CloseOf(SuppliedBasket basket) =>
        index.Calendar.Knows(basket.Date) ? index.Calendar.OnOrAfter(basket.Date) : basket.Date;

    /// <summary>Through the splits and changes of id since the basket's day.</summary>
    private BasketLine CarryForward(BasketLine line, SuppliedBasket basket, LocalDate date)
    {
        var day = basket.Date;
        while (true)
        {
            var actions = index
                .Market[line.Id]
                .Actions.Where(action => day < action.Date && action.Date <= date)
                .ToList();
            var succession = actions.Find(action => action.Type == ActionType.Successor);
            if (basket.Terms == BasketTerms.Shares)
            {
                foreach (var action in actions.Where(action => action.Date <= (succession?.Date ?? date)))
                    line = line with { Amount = line.Amount * SharesAfter(action) };
            }

            if (succession?.Other is not { } successor)
                return line;

            line = line with { Id = successor };
            day = succession.Date;
        }
    }

    private decimal SharesAfter(CorporateAction action)
    {
        var treatment = index.TreatmentOf(action, action.Date);
        if (action.Type == ActionType.Successor)
            return treatment.Successor.On(action.Date) == OnSuccessor.KeepShares ? 1 : action.Ratio ?? 1;

        return treatment.Split.On(action.Date) == OnSplit.AdjustShares ? action.SplitRatio() ?? 1 : 1;
    }
}
