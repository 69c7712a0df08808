namespace IndexLedger.Engine.Market;

public static class Currencies
{
    private static readonly Dictionary<string, (string Major, decimal PerMajor)> MinorUnits = new()
    {
        ["GBX"] = ("GBP", 100),
        ["ZAC"] = ("ZAR", 100),
        ["ILA"] = ("ILS", 100),
        ["KWF"] = ("KWD", 1000),
        ["USX"] = ("USD", 100),
    };

    /// <summary>The code in upper case, or null where it is not three letters. Vendors write pence as <c>GBp</c>.</summary>
    public static string? Parse(string text) =>
        text == "GBp" ? "GBX" : text.Length == 3 && text.All(char.IsAsciiLetter) ? text.ToUpperInvariant() : null;

    /// <summary>The currency in which rates are quoted, and how many of <paramref name="code"/> make one unit of it.</summary>
    public static (string Major, decimal PerMajor) Unit(string code) => MinorUnits.GetValueOrDefault(code, (code, 1));
}
