using IndexLedger.Engine.Facts;
using static IndexLedger.Engine.Simulation.SimulatedMarket;

namespace IndexLedger.Engine.Simulation;

/// <summary>What happens to simulated companies before the open: at most one thing a company a day.</summary>
internal sealed class SimulatedEvents
{
    private readonly SimulatedMarket market;
    private readonly (double Chance, Action<SimulatedCompany, LocalDate> Happen)[] events;
    private readonly double anyEvent;

    public SimulatedEvents(SimulatedMarket market, double rate)
    {
        this.market = market;
        (double Yearly, Action<SimulatedCompany, LocalDate> Happen)[] yearly =
        [
            (0.03, Split),
            (0.005, StockDividend),
            (0.015, SpecialDividend),
            (0.006, Rights),
            (0.01, SpinOff),
            (0.02, Merge),
            (0.003, Succeed),
            (0.004, Fail),
            (0.04, LeaveUniverse),
        ];
        events = [.. yearly.Select(entry => (entry.Yearly * rate / 252, entry.Happen))];
        anyEvent = events.Sum(entry => entry.Chance);
    }

    public void Befall(SimulatedCompany company, LocalDate date)
    {
        if (!company.IsListed)
            return;
        if (--company.DaysToQuarterEnd <= 0)
        {
            EndQuarter(company, date);
            return;
        }
        double draw = market.Random.NextDouble();
        if (draw >= anyEvent)
            return;
        events.FirstOrDefault(entry => (draw -= entry.Chance) < 0).Happen?.Invoke(company, date);
    }

    private void EndQuarter(SimulatedCompany company, LocalDate date)
    {
        company.DaysToQuarterEnd = 63;
        if (Rounded(company.Price * company.QuarterlyYield, 2) is > 0 and var amount)
            Pay(company, date, ActionType.Dividend, amount);
        if (market.Random.NextDouble() < 0.25)
        {
            company.Shares *= 1 + (0.015 * market.Gaussian());
            market.Facts.Add(company.ShareCount(date));
        }
        if (!company.IsMember && market.Random.NextDouble() < 0.2)
            market.Facts.AddRange(company.Join(date));
    }

    private void Split(SimulatedCompany company, LocalDate date)
    {
        double dollars = company.Price / company.Venue.PerUsd;
        decimal ratio =
            dollars < 8 ? 0.2m
            : dollars > 200 ? 4
            : 2;
        market.Facts.Add(new CorporateAction(date, company.Id, ActionType.Split, Ratio: ratio));
        (company.Price, company.Shares) = (company.Price / (double)ratio, company.Shares * (double)ratio);
    }

    private void StockDividend(SimulatedCompany company, LocalDate date)
    {
        market.Facts.Add(new CorporateAction(date, company.Id, ActionType.StockDividend, Ratio: 0.05m));
        (company.Price, company.Shares) = (company.Price / 1.05, company.Shares * 1.05);
    }

    private void SpecialDividend(SimulatedCompany company, LocalDate date) =>
        Pay(
            company,
            date,
            ActionType.SpecialDividend,
            Rounded(company.Price * (0.02 + (0.1 * market.Random.NextDouble())), 2)
        );

    private void Pay(SimulatedCompany company, LocalDate date, ActionType type, decimal amount)
    {
        market.Facts.Add(new CorporateAction(date, company.Id, type, amount));
        company.Price -= (double)amount;
    }

    private void Rights(SimulatedCompany company, LocalDate date)
    {
        decimal price = Rounded(company.Price * 0.7, 2);
        market.Facts.Add(new CorporateAction(date, company.Id, ActionType.Rights, Ratio: 0.25m, Price: price));
        (company.Price, company.Shares) = ((company.Price + (0.25 * (double)price)) / 1.25, company.Shares * 1.25);
        market.Facts.Add(company.ShareCount(date));
    }

    private void SpinOff(SimulatedCompany company, LocalDate date)
    {
        decimal price = Rounded(company.Price * 0.4, 2);
        var child = market.List(company.Venue, date, (double)price, company.Shares * 0.5);
        market.Facts.Add(
            new CorporateAction(date, company.Id, ActionType.SpinOff, Ratio: 0.5m, Price: price, Other: child.Id)
        );
        company.Price -= 0.5 * (double)price;
    }

    private void Merge(SimulatedCompany company, LocalDate date)
    {
        var acquirer = market.Companies[market.Random.Next(market.Companies.Count)];
        bool canPayInStock =
            acquirer != company && acquirer is { IsListed: true, HasTraded: true } && acquirer.Venue == company.Venue;
        double inStock = canPayInStock ? market.Random.Next(3) / 2.0 : 0,
            value = company.Price * 1.01;
        End(
            company,
            new(
                date,
                company.Id,
                ActionType.Merger,
                inStock < 1 ? Rounded(value * (1 - inStock), 2) : null,
                inStock > 0 ? Rounded(value * inStock / acquirer.Price, 8) : null,
                Other: inStock > 0 ? acquirer.Id : null
            )
        );
        market.List(company.Venue, date);
    }

    private void Succeed(SimulatedCompany company, LocalDate date)
    {
        var next = market.List(company.Venue, date, company.Price / 2, company.Shares * 2);
        if (company.IsMember)
            market.Facts.AddRange(next.Join(date));
        End(company, new(date, company.Id, ActionType.Successor, Ratio: 2, Other: next.Id));
    }

    private void Fail(SimulatedCompany company, LocalDate date)
    {
        End(company, new(date, company.Id, market.Random.Next(2) == 0 ? ActionType.Delisting : ActionType.Bankruptcy));
        market.List(company.Venue, date);
    }

    private void LeaveUniverse(SimulatedCompany company, LocalDate date) => market.Facts.AddRange(company.Leave(date));

    private void End(SimulatedCompany company, CorporateAction action)
    {
        market.Facts.Add(action);
        // The universe lets go a day later, so that each treatment of the action shows.
        market.Facts.AddRange(company.Leave(action.Date.PlusDays(1)));
        company.IsListed = false;
    }
}
