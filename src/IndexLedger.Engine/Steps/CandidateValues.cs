using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Steps;

/// <summary>The values that every step can name without an earlier step making them.</summary>
internal static class CandidateValues
{
    public const string FloatCap = "float_cap";
    public const string Score = "score";

    private const string FieldPrefix = "field.";
    private const string AttributePrefix = "attribute.";
    private const string MemberPrefix = "member.";

    private static readonly string[] Always = ["close", "issuer", "currency", "id"];
    private static readonly string[] FromShares = ["shares", "float", "total_cap", FloatCap, "company_cap"];
    private static readonly string[] Attributes = ["sector", "country", "exchange", "type"];

    public static IEnumerable<string> Names =>
        [
            .. Always,
            .. FromShares,
            .. Attributes,
            $"{FieldPrefix}NAME",
            $"{AttributePrefix}NAME",
            $"{MemberPrefix}UNIVERSE",
        ];

    public static bool IsBuiltIn(string name) =>
        Always.Contains(name) || FromShares.Contains(name) || Attributes.Contains(name);

    /// <summary>The attribute that <paramref name="name"/> stands for, if it is one.</summary>
    public static string? AttributeOf(string name) =>
        Attributes.Contains(name) ? name : ColumnAfter(AttributePrefix, name);

    /// <summary>Notes the input behind <paramref name="name"/>. False where there is no such value.</summary>
    public static bool TryBind(string name, Binding binding, bool required)
    {
        if (binding.IsBeforePricing)
        {
            if (name == "close" || FromShares.Contains(name))
                return false;
            required = false;
        }

        if (FromShares.Contains(name))
            binding.Needs(FactKind.Shares);
        else if (AttributeOf(name) is { } attribute)
            binding.Needs(FactKind.Securities, attribute, required);
        else if (FieldOf(name) is { } field)
            binding.Needs(FactKind.Fields, field, required);
        else if (UniverseOf(name) is { } universe)
            binding.Needs(FactKind.Members, universe, required);
        else
            return Always.Contains(name) || binding.Defined.Contains(name);
        return true;
    }

    public static object? Read(string name, Candidate candidate, Worksheet sheet)
    {
        var security = candidate.Security;
        var date = sheet.FactsDate;
        return name switch
        {
            "id" => candidate.Id,
            "close" => (double)candidate.Price,
            "issuer" => security.Issuer(date),
            "currency" => sheet.Pricing.CurrencyOf(security, date),
            "shares" => (double?)sheet.SharesOf(candidate)?.Shares,
            "float" => (double?)sheet.SharesOf(candidate)?.FreeFloat,
            "total_cap" => TotalCapOf(candidate, sheet),
            FloatCap => FloatCapOf(candidate, sheet),
            "company_cap" => sheet.ClassesOf(candidate).Sum(shareClass => TotalCapOf(shareClass, sheet)),
            _ when AttributeOf(name) is { } attribute => security.Attribute(attribute, date),
            _ when FieldOf(name) is { } field => security.Field(field, date),
            _ when UniverseOf(name) is { } universe => sheet.IsMember(candidate, universe) ? 1.0 : 0.0,
            _ => null,
        };
    }

    public static double? FloatCapOf(Candidate candidate, Worksheet sheet)
    {
        if (sheet.SharesOf(candidate) is not { } count)
            return null;
        decimal floatShares = count.Shares * count.FreeFloat;
        return (double)floatShares * (double)candidate.PriceInIndexCurrency;
    }

    private static double? TotalCapOf(Candidate candidate, Worksheet sheet) =>
        sheet.SharesOf(candidate) is { } count ? (double)count.Shares * (double)candidate.PriceInIndexCurrency : null;

    private static string? FieldOf(string name) => ColumnAfter(FieldPrefix, name);

    private static string? UniverseOf(string name) => After(MemberPrefix, name);

    // Columns are read in any letter case and kept in lower case; a universe's name is kept as given.
    private static string? ColumnAfter(string prefix, string name) => After(prefix, name)?.ToLowerInvariant();

    private static string? After(string prefix, string name) =>
        name.Length > prefix.Length && name.StartsWith(prefix, StringComparison.Ordinal) ? name[prefix.Length..] : null;
}
