using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Files.Rulebooks;

/// <summary>
/// What a command says of a take-over. Each value overrides the rulebook's own, under <c>take_over</c>.
/// </summary>
internal sealed record TakeOverOptions
{
    public string? Basket { get; init; }

    public decimal? Divisor { get; init; }

    public decimal? TotalReturn { get; init; }

    public decimal? NetReturn { get; init; }

    /// <summary>The series of earlier price returns.</summary>
    public string? History { get; init; }

    public string? TotalReturnHistory { get; init; }

    public string? NetReturnHistory { get; init; }

    public static TakeOverOptions Of(Rulebook rulebook) =>
        new()
        {
            Basket = rulebook.TakeOver?.Basket,
            Divisor = rulebook.TakeOver?.Divisor,
            TotalReturn = rulebook.TakeOver?.TotalReturn,
            NetReturn = rulebook.TakeOver?.NetReturn,
            History = rulebook.TakeOver?.History?.PriceReturn,
            TotalReturnHistory = rulebook.TakeOver?.History?.TotalReturn,
            NetReturnHistory = rulebook.TakeOver?.History?.NetReturn,
        };

    /// <summary>Apply these before any base value that the same command gives.</summary>
    public RulebookFile ApplyTo(RulebookFile file)
    {
        if (this == new TakeOverOptions())
            return file;

        var document = YamlReader.Parse(file.Text, RulebookFile.NoFile);
        WriteInto(document);

        // A loaded rulebook always has a base value, if only the usual one.
        bool setsLevel =
            Divisor is not null || (History is not null && file.Rulebook.BaseValue == Rulebook.UsualBaseValue);
        if (setsLevel)
            document.Entries.Remove("base_value");

        return RulebookFile.FromDocument(document);
    }

    public void WriteInto(MapNode document)
    {
        Set(document, Basket, "basket");
        Set(document, Divisor?.ToString(), "divisor");
        Set(document, TotalReturn?.ToString(), "total_return");
        Set(document, NetReturn?.ToString(), "net_return");
        Set(document, History, "history", "price_return");
        Set(document, TotalReturnHistory, "history", "total_return");
        Set(document, NetReturnHistory, "history", "net_return");
    }

    private static void Set(MapNode document, string? value, params string[] path)
    {
        if (value is null)
            return;

        var origin = new Origin($"the option for {string.Join('.', path)}", Line: 0);
        var parent = document;
        foreach (string key in path[..^1].Prepend(TakeOver.Key))
        {
            var child = parent[key] as MapNode ?? new MapNode(origin);
            parent.Entries[key] = child;
            parent = child;
        }

        parent.Entries[path[^1]] = new TextNode(origin, value);
    }
}
