/// <summary>"What must hold" for one version of one day.</summary>
internal sealed class DayCheck(DateOnly day, long known, State state, Rulebook rulebook, Market market)
{
    private readonly List<GrossAndNet> points = [];
    private State start = State.Empty;
    private double gains;
    private bool hasSpinOff;

    private bool IsFirst => start.Levels is null;

    /// <summary>Gives the state that the version leaves.</summary>
    public State Run(Event[] events)
    {
        start = state;
        foreach (var e in events)
        {
            Place = e.Where();
            Apply(e.Type, e.Data);
        }

        if (!rulebook.IsDerived)
            RequireNear(state.Level, state.Levels!.PriceReturn, "after the close, the level");
        return state;
    }

    private void Apply(string type, JsonElement data)
    {
        switch (type)
        {
            case "state_carried_forward":
                Require(data.Get<State>("state").Matches(state), "the state carried forward is not the day before's");
                break;
            case "error_absorbed":
                var corrected = data.Get<State>("corrected");
                start = state = state with { Basket = corrected.Basket, Divisor = corrected.Divisor };
                points.Add(data.Get<GrossAndNet>("points"));
                Count("Not checked, corrected states that absorb an error");
                break;
            case "action_applied" when data.Find("review") is null:
                state = state with { Basket = state.Basket.After(data) };
                gains += data.Get<double>("gain");
                hasSpinOff |= data.Get<string>("kind") == "spin_off";
                break;
            case "divisor_changed":
                RequireNear(data.Get<double>("before"), state.Divisor, "the divisor before its change");
                state = state with { Divisor = data.Get<double>("after") };
                Count("Checked divisor changes");
                break;
            case "basket_reconstituted":
                state = state with { Basket = data.Get<Basket>("basket") };
                break;
            case "level_published":
                Publish(data, data.Get<Levels>("levels"), data.Get<GrossAndNet>("reinvestment"));
                break;
        }
    }

    private void Publish(JsonElement data, Levels levels, GrossAndNet factors)
    {
        RequireNear(data.Get<double>("divisor"), state.Divisor, "the level's divisor");
        // The rulebook decides, or any level could escape by posing as derived.
        if (rulebook.IsDerived)
        {
            Count("Not checked, levels of derived series");
        }
        else
        {
            CheckPriceReturn(levels, data.Find("marks")?.As<Marks>());
            points.AddRange(data.Find("dividends")?.As<Dividend[]>().Select(dividend => dividend.Points) ?? []);
            CheckReturns(levels, factors);
        }

        state = state with { Reinvestment = factors, Levels = levels };
    }

    private void CheckPriceReturn(Levels levels, Marks? marks)
    {
        if (IsFirst)
            CheckFirst(levels);
        else
            RequireNear(state.Level, start.Level + gains / start.Divisor, "before the open, the level");

        if (marks is null)
            Require(AllNear(levels.All, start.Levels?.All ?? []), "a holiday does not repeat the levels");
        else
            state = state with { Basket = Mark(marks), LastMarked = day };
        RequireNear(levels.PriceReturn, state.Level, "the price return");
        Count(marks is null ? "Checked holidays" : "Checked levels");
    }

    private void CheckFirst(Levels levels)
    {
        if (rulebook.TakenOver("divisor") is { } divisor)
            RequireNear(state.Divisor, divisor, "the first divisor");
        else
            RequireNear(levels.PriceReturn, rulebook.BaseValue, "the first level");

        double FactorOf(string returnType) => rulebook.TakenOver(returnType) / levels.PriceReturn ?? 1;
        state = state with { Reinvestment = new GrossAndNet(FactorOf("total_return"), FactorOf("net_return")) };
    }

    private void CheckReturns(Levels levels, GrossAndNet factors)
    {
        double gross = state.Reinvestment.Gross * (1 + points.Sum(each => each.Gross) / levels.PriceReturn);
        double net = state.Reinvestment.Net * (1 + points.Sum(each => each.Net) / levels.PriceReturn);
        RequireNear(factors.Gross, gross, "the gross reinvestment factor");
        RequireNear(factors.Net, net, "the net reinvestment factor");
        RequireNear(levels.TotalReturn, levels.PriceReturn * gross, "the total return");
        RequireNear(levels.NetReturn, levels.PriceReturn * net, "the net return");
    }

    private Basket Mark(Marks marks)
    {
        var before = state.Basket.Holdings;
        string[] prices = marks.Prices.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Require(prices.Length == before.Length, "the marks do not have one price for each holding");
        Holding[] after = [.. before.Zip(prices, marks.Apply)];
        var closes = market.Closes(day, known);
        foreach (var (was, now) in before.Zip(after).Where(pair => pair.First is not { Pending: "joins", Shares: 0 }))
            CheckPrice(was, now.Price, closes.GetValueOrDefault(was.Id), marks.Carried?.Contains(was.Id) ?? false);
        foreach (var h in after.Where(h => h is not { Pending: "joins", Shares: 0 }).DistinctBy(h => h.Currency))
            RequireNear(h.Fx, market.Fx(h.Currency, rulebook.Currency, day, known), $"the fx of {h.Currency}");
        Count("Checked prices of holdings", after.Length);
        return state.Basket with { Holdings = after };
    }

    private void CheckPrice(Holding was, double price, Close? close, bool isCarried)
    {
        if (!isCarried)
            RequireNear(price, close?.Price ?? throw new Fault($"{was.Id} has no close"), $"the price of {was.Id}");
        else if (close is not (null or { Volume: 0 }))
            throw new Fault($"{was.Id} is carried, though it has a close");
        else if (!Near(price, was.Price) && !MayMove(was))
            throw new Fault($"the carried price of {was.Id} moves from {was.Price} to {price}");
    }

    private bool MayMove(Holding carried)
    {
        if (hasSpinOff || carried.Pending == "leaves_or_written_off" || state.Basket.Holdings.Any(h => h.Price == 0))
            return true;
        // A state taken from withheld days does not tell when it was last marked.
        if (state.LastMarked is not { } last)
            return !IsFirst;
        var between = Enumerable.Range(1, day.DayNumber - last.DayNumber - 1).Select(last.AddDays);
        return between.Any(date => market.Closes(date, known).GetValueOrDefault(carried.Id) is not null);
    }

    private sealed record Dividend(GrossAndNet Points);

    private sealed record Marks(string Prices, Dictionary<string, double>? Rates = null, string[]? Carried = null)
    {
        public Holding Apply(Holding holding, string price)
        {
            double fx = Rates?.GetValueOrDefault(holding.Currency, 1) ?? 1;
            return holding with { Price = double.Parse(price, InvariantCulture), Fx = fx };
        }
    }
}
