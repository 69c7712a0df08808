namespace IndexLedger.Engine.Rulebooks;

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
