using IndexLedger.Engine.Facts;
using static IndexLedger.Engine.Simulation.SimulatedMarket;

namespace IndexLedger.Engine.Simulation;

/// <summary>What happens to simulated companies before the open: at most one thing a company a day.</summary>
internal sealed class SimulatedEvents
{
    public const int DaysAQuarter = 63;

    private const int DaysAYear = 252;

    private readonly SimulatedMarket market;
    private readonly EventKind[] kinds;
    private readonly double chanceOfAny;

    public SimulatedEvents(SimulatedMarket market, double rate)
    {
        this.market = market;
        double Daily(double yearlyChance) => yearlyChance * rate / DaysAYear;
        kinds =
        [
            new(Daily(0.03), Split),
            new(Daily(0.005), StockDividend),
            new(Daily(0.015), SpecialDividend),
            new(Daily(0.006), Rights),
            new(Daily(0.01), SpinOff),
            new(Daily(0.02), Merge),
            new(Daily(0.003), Succeed),
            new(Daily(0.004), Fail),
            new(Daily(0.04), (company, date) => company.Leave(date)),
        ];
        chanceOfAny = kinds.Sum(kind => kind.Chance);
    }

    public void Draw(SimulatedCompany company, LocalDate date)
    {
        if (!company.IsListed)
            return;
        company.DaysToQuarterEnd--;
        if (company.DaysToQuarterEnd <= 0)
        {
            EndQuarter(company, date);
            return;
        }

        double draw = market.Random.NextDouble();
        if (draw >= chanceOfAny)
            return;
        foreach (var kind in kinds)
        {
            draw -= kind.Chance;
            if (draw >= 0)
                continue;
            kind.Happen(company, date);
            return;
        }
    }

    private void EndQuarter(SimulatedCompany company, LocalDate date)
    {
        company.DaysToQuarterEnd = DaysAQuarter;
        decimal dividend = Rounded(company.Price * company.QuarterlyYield, decimals: 2);
        if (dividend > 0)
            Pay(company, date, ActionType.Dividend, dividend);
        if (market.Happens(chance: 0.25))
        {
            company.Shares *= 1 + (0.015 * market.Gaussian());
            market.Facts.Add(company.ShareCount(date));
        }
        if (!company.IsMember && market.Happens(chance: 0.2))
            company.Join(date);
    }

    private void Split(SimulatedCompany company, LocalDate date)
    {
        double priceInUsd = company.Price / company.Venue.PerUsd;
        decimal ratio = priceInUsd switch
        {
            < 8 => 0.2m,
            > 200 => 4,
            _ => 2,
        };
        market.Facts.Add(new CorporateAction(date, company.Id, ActionType.Split, Ratio: ratio));
        company.Split((double)ratio);
    }

    private void StockDividend(SimulatedCompany company, LocalDate date)
    {
        const decimal extraShares = 0.05m;
        market.Facts.Add(new CorporateAction(date, company.Id, ActionType.StockDividend, Ratio: extraShares));
        company.Split((double)(1 + extraShares));
    }

    private void SpecialDividend(SimulatedCompany company, LocalDate date)
    {
        double shareOfPrice = 0.02 + (0.1 * market.Random.NextDouble());
        Pay(company, date, ActionType.SpecialDividend, Rounded(company.Price * shareOfPrice, decimals: 2));
    }

    private void Pay(SimulatedCompany company, LocalDate date, ActionType type, decimal amount)
    {
        market.Facts.Add(new CorporateAction(date, company.Id, type, amount));
        company.Price -= (double)amount;
    }

    private void Rights(SimulatedCompany company, LocalDate date)
    {
        const double newShares = 0.25;
        decimal price = Rounded(company.Price * 0.7, decimals: 2);
        market.Facts.Add(
            new CorporateAction(date, company.Id, ActionType.Rights, Ratio: (decimal)newShares, Price: price)
        );
        company.Price += newShares * (double)price;
        company.Split(1 + newShares);
        market.Facts.Add(company.ShareCount(date));
    }

    private void SpinOff(SimulatedCompany company, LocalDate date)
    {
        const double childShares = 0.5;
        decimal price = Rounded(company.Price * 0.4, decimals: 2);
        var child = market.List(company.Venue, date, (double)price, company.Shares * childShares);
        market.Facts.Add(
            new CorporateAction(
                date,
                company.Id,
                ActionType.SpinOff,
                Ratio: (decimal)childShares,
                Price: price,
                Other: child.Id
            )
        );
        company.Price -= childShares * (double)price;
    }

    private void Merge(SimulatedCompany company, LocalDate date)
    {
        var acquirer = market.Companies[market.Random.Next(market.Companies.Count)];
        bool canPayInStock =
            acquirer != company && acquirer is { IsListed: true, HasTraded: true } && acquirer.Venue == company.Venue;
        double shareInStock = canPayInStock ? market.Random.Next(3) / 2.0 : 0;
        double dealValue = company.Price * 1.01;

        var merger = new CorporateAction(date, company.Id, ActionType.Merger);
        if (shareInStock < 1)
            merger = merger with { Amount = Rounded(dealValue * (1 - shareInStock), decimals: 2) };
        if (shareInStock > 0)
        {
            decimal ratio = Rounded(dealValue * shareInStock / acquirer.Price, decimals: 8);
            merger = merger with { Ratio = ratio, Other = acquirer.Id };
        }
        End(company, merger);
        market.List(company.Venue, date);
    }

    private void Succeed(SimulatedCompany company, LocalDate date)
    {
        const int ratio = 2;
        var successor = market.List(company.Venue, date, company.Price / ratio, company.Shares * ratio);
        if (company.IsMember)
            successor.Join(date);
        End(company, new CorporateAction(date, company.Id, ActionType.Successor, Ratio: ratio, Other: successor.Id));
    }

    private void Fail(SimulatedCompany company, LocalDate date)
    {
        var type = market.Random.Next(2) == 0 ? ActionType.Delisting : ActionType.Bankruptcy;
        End(company, new CorporateAction(date, company.Id, type));
        market.List(company.Venue, date);
    }

    private void End(SimulatedCompany company, CorporateAction action)
    {
        market.Facts.Add(action);
        // The universe lets go a day later, so that each treatment of the action shows.
        company.Leave(action.Date.PlusDays(1));
        company.IsListed = false;
    }

    private sealed record EventKind(double Chance, Action<SimulatedCompany, LocalDate> Happen);
}
