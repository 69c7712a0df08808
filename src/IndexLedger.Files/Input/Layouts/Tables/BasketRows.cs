using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>One row of a basket, as it was read.</summary>
internal sealed record BasketRow(int Line, BasketTerms Terms, BasketLine Holding, LocalDate? Announced = null);

/// <summary>Gathers a table's rows into whole baskets, and refuses one that does not hang together.</summary>
internal sealed class BasketRows(Table table)
{
    // However coarsely weights are rounded, more than this is a row too many or too few.
    private const decimal WidestRounding = 0.005m;

    // Weights that were worked out in floating point.
    private const decimal NarrowestRounding = 1e-6m;

    private const decimal Percent = 100;

    // Some funds list no cash.
    private const decimal MostUnlistedByAFund = 0.01m;

    private static readonly string[] SideKeys = ["side", "longshort", "ls", "direction", "buysell", "sign"];

    private readonly Dictionary<(string Name, LocalDate Date), List<BasketRow>> rowsByBasket = [];

    /// <summary>True where the amounts are market values, which add up to anything.</summary>
    public bool IsByValue { get; init; }

    /// <summary>For a fund's holdings by weight: that of its cash and other assets, on all dates together.</summary>
    public decimal? OtherWeight { get; set; }

    /// <summary>A column that is not read must not be all that says that a position is short.</summary>
    public static void RefuseShorts(Table table)
    {
        foreach (int column in table.Header.RemainingColumns().Where(column => !table.Cells.Filter.AsksFor(column)))
        {
            string[] words = SideKeys.Contains(table.Header.KeyOf(column))
                ? ["short", "sell", "sold", "s", "-1"]
                : ["short"];
            string? Objection(string text) =>
                words.Contains(text, StringComparer.OrdinalIgnoreCase)
                    ? "says that the position is short. An index holds none."
                    : null;
            table.Cells.Guard(new ColumnGuard(column, Objection));
        }
    }

    public void Add(string name, LocalDate date, BasketRow row)
    {
        var rows = rowsByBasket.GetOrAdd((name, date));
        if (row.Holding.Amount == 0)
            table.Cells.SetRowAside($"{row.Holding.Id} has no {Words.Name(row.Terms)}");
        else
            rows.Add(row);
    }

    public void Finish()
    {
        // A basket that lacks its bad rows would only be refused again.
        if (table.Log.HasProblems)
            return;

        if (rowsByBasket.Count == 0)
            throw new TableException("it holds no basket.");

        foreach (var ((name, date), rows) in rowsByBasket)
        {
            if (rows.Count == 0)
                throw new TableException($"the basket {name} of {date:R} holds nothing.");

            var basket = new SuppliedBasket(date, name, rows[0].Terms, Lines: [])
            {
                Announced = rows.Max(row => row.Announced),
            }.WithLines(rows.Select(row => row.Holding));
            if (AgreeWith(basket, rows) && InFractions(basket, rows[0].Line) is { } whole)
                table.Facts.Add(whole, rows[0].Line);
        }
    }

    private bool AgreeWith(SuppliedBasket basket, List<BasketRow> rows)
    {
        Dictionary<string, int> lineById = [];
        foreach (var row in rows)
        {
            string? cause = null;
            if (!lineById.TryAdd(row.Holding.Id, row.Line))
            {
                cause = $"has {row.Holding.Id} here and on line {lineById[row.Holding.Id]}. Give it one row.";
            }
            else if (row.Terms != basket.Terms)
            {
                cause =
                    $"is by {Words.Name(row.Terms)} here, and by {Words.Name(basket.Terms)} on line {rows[0].Line}.";
            }
            else if (row.Announced < basket.Announced)
            {
                cause = $"is announced on {row.Announced:R} here, and on {basket.Announced:R} in another row.";
            }

            if (cause is null)
                continue;

            table.Log.ReportProblem(row.Line, column: null, $"{basket.Topic()} {cause}");
            return false;
        }

        return true;
    }

    /// <returns>Null where its weights do not add up.</returns>
    private SuppliedBasket? InFractions(SuppliedBasket basket, int line)
    {
        if (basket.Terms == BasketTerms.Shares)
            return basket;

        decimal total = basket.Lines.Sum(each => each.Amount);
        if (IsByValue)
        {
            table.Log.Note("the stocks are weighted by their market values");
            return Scaled(basket, total);
        }
        if (OtherWeight is { } other && FundAddsUp(other))
        {
            table.Log.Note($"the stocks' weights add up to {Words.Number(total)}, and are scaled to 1");
            return Scaled(basket, total);
        }

        var inPercent = Scaled(basket, Percent);
        if (!AddsUp(basket) && !AddsUp(inPercent))
        {
            string cause =
                $"the weights of {basket.Topic()} add up to {Words.Number(total)}, and not to 1. Is a row missing, "
                + "or is there cash?";
            table.Log.ReportProblem(line, column: null, cause);
            return null;
        }

        if (!AddsUp(basket))
        {
            table.Log.Note("weights that add up to 100 are in percent");
            basket = inPercent;
        }

        decimal factored = basket.Lines.Sum(each => each.Factored());
        if (Math.Abs(factored - 1) > NarrowestRounding)
            table.Log.NoteSome("weights are scaled to 1", $"{Words.Number(factored)} on {basket.Date:R}");

        return basket;
    }

    private bool FundAddsUp(decimal otherWeight)
    {
        decimal stocks = rowsByBasket.Values.SelectMany(rows => rows).Sum(row => row.Holding.Amount);
        decimal total = stocks + otherWeight;
        bool IsWhole(decimal whole) => Math.Abs(total - (whole * rowsByBasket.Count)) <= whole * MostUnlistedByAFund;
        return IsWhole(1) || IsWhole(Percent);
    }

    /// <summary>Before or after their factors, and but for their rounding.</summary>
    private static bool AddsUp(SuppliedBasket basket)
    {
        var lines = basket.Lines;
        decimal halfOfLastPlace = Precision.HalfOfLastPlace(lines.Max(line => line.Amount.Scale));
        decimal rounding = Math.Clamp(lines.Length * halfOfLastPlace, NarrowestRounding, WidestRounding);
        decimal[] totals = [lines.Sum(line => line.Amount), lines.Sum(line => line.Factored())];
        return totals.Any(total => Math.Abs(total - 1) <= rounding);
    }

    private static SuppliedBasket Scaled(SuppliedBasket basket, decimal total) =>
        basket.WithLines(basket.Lines.Select(line => line with { Amount = Precision.Price(line.Amount / total) }));
}
