namespace IndexLedger.Files.Input;

/// <summary>The order of day, month and year in a date such as 01/02/03.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}
