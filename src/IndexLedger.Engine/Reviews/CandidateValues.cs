using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Reviews;

/// <summary>The values that every step can name without an earlier step making them.</summary>
internal static class CandidateValues
{
    public const string FloatCap = "float_cap";
    public const string Score = "score";

    private const string Field = "field.";
    private const string Attribute = "attribute.";
    private const string Member = "member.";

    private static readonly string[] FromShares = ["shares", "float", "total_cap", FloatCap, "company_cap"];
    private static readonly string[] Attributes = ["sector", "country", "exchange", "type"];
    private static readonly string[] Always = ["close", "issuer", "currency", "id"];

    public static IEnumerable<string> Names =>
        [.. Always, .. FromShares, .. Attributes, $"{Field}NAME", $"{Attribute}NAME", $"{Member}UNIVERSE"];

    public static bool IsBuiltIn(string name) =>
        Always.Contains(name) || FromShares.Contains(name) || Attributes.Contains(name);

    /// <summary>The attribute that <paramref name="name"/> stands for, if it is one.</summary>
    public static string? AttributeOf(string name) => Attributes.Contains(name) ? name : After(Attribute, name);

    public static string? FieldOf(string name) => After(Field, name);

    /// <summary>Notes the input behind <paramref name="name"/>. False where there is no such value.</summary>
    public static bool Bind(string name, Binding binding, bool required)
    {
        if (FromShares.Contains(name))
            binding.Needs(FactKind.Shares);
        else if (AttributeOf(name) is { } attribute)
            binding.Needs(FactKind.Securities, attribute, required);
        else if (FieldOf(name) is { } field)
            binding.Needs(FactKind.Fields, field, required);
        else if (After(Member, name) is { } universe)
            binding.Needs(FactKind.Members, universe, required);
        else
            return Always.Contains(name) || binding.Defined.Contains(name);
        return true;
    }

    public static object? Read(string name, Candidate candidate, Worksheet sheet)
    {
        var security = candidate.Security;
        return name switch
        {
            "id" => candidate.Id,
            "close" => (double)candidate.Price,
            "issuer" => security.Issuer(sheet.Date),
            "currency" => candidate.Currency,
            "shares" => (double?)security.Shares(sheet.Date)?.Shares,
            "float" => (double?)security.Shares(sheet.Date)?.FreeFloat,
            "total_cap" => TotalCap(candidate, sheet.Date),
            FloatCap => FloatCapOf(candidate, sheet.Date),
            "company_cap" => sheet.ClassesOf(candidate).Sum(other => TotalCap(other, sheet.Date)),
            _ when AttributeOf(name) is { } attribute => security.Attribute(attribute, sheet.Date),
            _ when FieldOf(name) is { } field => security.Field(field, sheet.Date),
            _ when After(Member, name) is { } universe => sheet.Universes(universe)?.Contains(candidate.Id, sheet.Date)
            == true
                ? 1.0
                : 0.0,
            _ => null,
        };
    }

    public static double? FloatCapOf(Candidate candidate, LocalDate date) =>
        candidate.Security.Shares(date) is { } count
            ? (double)(count.Shares * count.FreeFloat) * (double)(candidate.Price * candidate.Fx)
            : null;

    private static double? TotalCap(Candidate candidate, LocalDate date) =>
        (double?)candidate.Security.Shares(date)?.Shares * (double)(candidate.Price * candidate.Fx);

    // Columns are read in any letter case and kept in lower case; a universe's name is kept as given.
    private static string? After(string prefix, string name) =>
        name.Length <= prefix.Length || !name.StartsWith(prefix, StringComparison.Ordinal) ? null
        : prefix == Member ? name[prefix.Length..]
        : name[prefix.Length..].ToLowerInvariant();
}
