using IndexLedger.Engine;

namespace IndexLedger.Ledger.Users;

/// <summary>How much of an index is licensed. Constituents include the levels.</summary>
public enum Content
{
    Levels,
    Constituents,
}

/// <summary>The right to read an index.</summary>
/// <param name="Index">Its id, or <see cref="EveryIndex"/>.</param>
/// <param name="Until">The last day, in UTC, on which it can be read; null for no end.</param>
public sealed record Grant(string Index, Content Content, LocalDate? Until = null)
{
    public const string EveryIndex = "*";

    /// <summary>One for each index, or with no index one for all.</summary>
    public static Grant[] For(IReadOnlyList<string> indices, bool levelsOnly, LocalDate? until)
    {
        var content = levelsOnly ? Content.Levels : Content.Constituents;
        return [.. indices.DefaultIfEmpty(EveryIndex).Distinct().Select(index => new Grant(index, content, until))];
    }

    /// <summary>The same, but null where nothing is limited.</summary>
    public static Grant[]? IfLimited(IReadOnlyList<string> indices, bool levelsOnly, LocalDate? until) =>
        indices.Count > 0 || levelsOnly || until is not null ? For(indices, levelsOnly, until) : null;

    /// <summary>Reads <c>INDEX[:levels|:constituents][:DATE]</c>, as a sign-on claim gives it.</summary>
    internal static Grant Parse(string text)
    {
        string[] parts = text.Split(':');
        var content = Words.Parse<Content>(parts.ElementAtOrDefault(1) ?? "");
        string[] rest = parts[(content is null ? 1 : 2)..];
        var until = rest is [var date] ? Dates.TryParse(date) : null;
        if (parts[0].Length > 0 && (rest.Length == 0 || until is not null))
            return new Grant(parts[0], content ?? Content.Constituents, until);

        throw new RefusalException(
            $"'{text}' is not a grant, such as world, world:levels or world:constituents:2030-12-31."
        );
    }

    internal string Describe()
    {
        string content = Content == Content.Levels ? "levels" : "levels and constituents";
        string index = Index == EveryIndex ? "every index" : Index;
        return $"the {content} of {index}{(Until is null ? "" : $" through {Until:R}")}";
    }
}
