using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Engine.Weighting;

namespace IndexLedger.Engine.Actions;

// In each of these, AdjustPrice changes the price alone and lets the divisor absorb the value.
internal enum OnSplit
{
    AdjustShares,
    AdjustPrice,
}

internal enum OnSpecialDividend
{
    AdjustPrice,
    AdjustPriceIfLarge,
    RegularDividend,
}

internal enum OnRights
{
    KeepValue,
    AddNewShares,
    AdjustPrice,
    ToCash,
}

internal enum OnSpinOff
{
    AddUntilFirstClose,
    AddUntilReview,
    KeepValue,
    AdjustPrice,
    ToCash,
}

internal enum OnSuccessor
{
    KeepValue,
    KeepShares,
}

internal enum OnMerger
{
    Drop,
    AddToAcquirer,
    AddToAcquirerAtDealIfUntraded,
    ValueToAcquirer,
    TakeTheDeal,
}

internal enum OnDelisting
{
    Drop,
    HoldIfUntraded,
}

internal enum OnBankruptcy
{
    Drop,
    DropAfterFirstClose,
}

internal enum OnShareChange
{
    Ignore,
    Follow,
}

internal enum OnNoClose
{
    Carry,
    Drop,
}

/// <summary>One choice of a treatment, which may change on dates.</summary>
internal sealed class Cell<T>
    where T : struct, Enum
{
    private readonly (LocalDate From, T Choice)[] choices;

    public Cell(Settings settings, string key) =>
        choices = settings.Find(key) is not MapNode
            ? [(Dates.Beginning, settings.Choice<T>(key))]
            : settings.Section(key, dated =>
                dated
                    .Keys.Where(date => date != "initially")
                    .Select(date => (From: dated.DateOf(date, date) ?? Dates.End, dated.Choice<T>(date)))
                    .Append((From: Dates.Beginning, dated.Choice<T>("initially")))
                    .OrderBy(choice => choice.From)
                    .ToArray()
            );

    public Cell(string choice) => choices = [(Dates.Beginning, Words.Choose<T>(choice))];

    public T On(LocalDate date) => choices.Last(choice => choice.From <= date).Choice;
}

/// <summary>What an index does about each kind of corporate action.</summary>
internal sealed record Treatment
{
    private Treatment(Settings settings)
    {
        Split = new(settings, "split");
        SpecialDividend = new(settings, "special_dividend");
        Rights = new(settings, "rights");
        SpinOff = new(settings, "spin_off");
        Successor = new(settings, "successor");
        Merger = new(settings, "merger");
        Delisting = new(settings, "delisting");
        Bankruptcy = new(settings, "bankruptcy");
        ShareChange = new(settings, "share_change");
        NoClose = new(settings, "no_close");
        LargeDividend = settings.Exact("large_dividend", 0.05m, 0, 1);
        NoCloseDays = settings.Count("no_close_days", 10, max: 30);
        NoCloseNoticeDays = settings.Count("no_close_notice_days", 2, min: 0, max: 10);
        AcquirerExchanges = settings.Texts("acquirer_exchanges");
    }

    public Cell<OnSplit> Split { get; private init; }
    public Cell<OnSpecialDividend> SpecialDividend { get; private init; }
    public Cell<OnRights> Rights { get; private init; }
    public Cell<OnSpinOff> SpinOff { get; private init; }
    public Cell<OnSuccessor> Successor { get; private init; }
    public Cell<OnMerger> Merger { get; private init; }
    public Cell<OnDelisting> Delisting { get; private init; }
    public Cell<OnBankruptcy> Bankruptcy { get; private init; }
    public Cell<OnShareChange> ShareChange { get; }
    public Cell<OnNoClose> NoClose { get; }

    /// <summary>The share of the price from which a special dividend is large.</summary>
    public decimal LargeDividend { get; }

    public int NoCloseDays { get; }
    public int NoCloseNoticeDays { get; }

    /// <summary>Where an acquirer must be listed for its shares to be taken. Empty means anywhere.</summary>
    public IReadOnlyList<string> AcquirerExchanges { get; }

    public static Treatment Read(Settings settings) => new(settings);

    public Treatment With(ActionType type, string choice) =>
        type switch
        {
            ActionType.Split or ActionType.StockDividend => this with { Split = new(choice) },
            ActionType.SpecialDividend => this with { SpecialDividend = new(choice) },
            ActionType.SpinOff => this with { SpinOff = new(choice) },
            ActionType.Rights => this with { Rights = new(choice) },
            ActionType.Successor => this with { Successor = new(choice) },
            ActionType.Merger => this with { Merger = new(choice) },
            ActionType.Delisting => this with { Delisting = new(choice) },
            ActionType.Bankruptcy => this with { Bankruptcy = new(choice) },
            _ => throw new RefusalException("A regular dividend has only one treatment."),
        };

    /// <summary>The float shares that a new holding stands for; 0 where share changes are not followed.</summary>
    public decimal FollowedShares(Security security, LocalDate date) =>
        ShareChange.On(date) == OnShareChange.Follow ? GivenShares.Of(Additions.FloatShares, security, date) ?? 0 : 0;
}
