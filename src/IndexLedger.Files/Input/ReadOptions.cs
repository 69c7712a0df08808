using System.Text;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Files.Input;

/// <summary>What a user says of files that do not say it themselves. Each holds for every file of the import that needs it.</summary>
public sealed record ReadOptions
{
    /// <summary>The options by their names on the command line, in the API and in the console.</summary>
    public static IReadOnlyList<(string Name, string Hint)> Fields { get; } =
    [
        ("date-format", "dmy, mdy or ymd, or a pattern such as dd/MM/yyyy: the order in a date such as 01/02/2021."),
        ("decimal", "point or comma: the decimal mark in a number such as 1,234."),
        (
            "closes",
            "traded, split-adjusted, or adjusted (for splits and dividends): what the closes are, where the file does not show it."
        ),
        ("id", "The security or series of a file that has no column for it."),
        ("map", "Other names for columns, such as close=Kurs,id=Code."),
        ("kind", "The kind of file, such as prices, fields or rates, where its columns leave that open."),
        ("universe", "The universe that a holdings file or a list of members describes."),
        ("date", "The day on which a holdings file or a list of members holds, such as 2021-03-19."),
        ("base", "The currency against which a table of exchange rates is quoted, such as EUR."),
        ("time-zone", "The zone of times that have no offset, such as America/New_York."),
        ("encoding", "The code page of text that is not Unicode or Windows-1252, such as shift_jis."),
        ("sheet", "The one sheet of a workbook to read."),
    ];

    internal DateOrder? DateOrder { get; private init; }
    internal char? DecimalMark { get; private init; }
    internal CloseTerms? Closes { get; private init; }
    internal string? Id { get; private init; }
    internal IReadOnlyList<(string Ours, string Theirs)> Map { get; private init; } = [];
    internal FactKind? Kind { get; private init; }
    internal string? Universe { get; private init; }
    internal LocalDate? Date { get; private init; }
    internal string? Base { get; private init; }
    internal DateTimeZone? Zone { get; private init; }
    internal Encoding? Encoding { get; private init; }
    internal string? Sheet { get; private init; }

    /// <param name="valueOf">The text of the option with a name from <see cref="Fields"/>; null or blank where it is not given.</param>
    public static ReadOptions Parse(Func<string, string?> valueOf)
    {
        return new()
        {
            DateOrder = Read<DateOrder?>("date-format", text => OrderOf(text)),
            DecimalMark = Read<char?>("decimal", text => text.ToLowerInvariant() switch
                {
                    "point" or "dot" or "." => '.',
                    "comma" or "," => ',',
                    _ => throw Not(text, "point or comma"),
                }),
            Closes = Read<CloseTerms?>("closes", text =>
                Words.Parse<CloseTerms>(text.Replace('-', '_')) is { } terms and not CloseTerms.Unstated
                    ? terms
                    : throw Not(text, "traded, split-adjusted or adjusted")
            ),
            Id = Read("id", IdOf),
            Map = Read("map", MapOf) ?? [],
            Kind = Read<FactKind?>("kind", text => Words.Choose<FactKind>(text)),
            Universe = Read("universe", IdOf),
            Date = Read<LocalDate?>("date", text => Dates.Parse(text)),
            Base = Read("base", text => Currencies.Parse(text) ?? throw Not(text, "a three-letter currency code")),
            Zone = Read("time-zone", text =>
                DateTimeZoneProviders.Tzdb.GetZoneOrNull(text) ?? throw Not(text, "a time zone such as Europe/Paris")
            ),
            Encoding = Read("encoding", text =>
                TextFiles.Named(text) ?? throw Not(text, "an encoding such as windows-1251 or shift_jis")
            ),
            Sheet = Read("sheet", text => text),
        };

        T? Read<T>(string name, Func<string, T> parse)
        {
            try
            {
                return valueOf(name)?.Trim() is { Length: > 0 } text ? parse(text) : default;
            }
            catch (RefusalException error)
            {
                throw new RefusalException($"--{name}: {error.Message}", error);
            }
        }
    }

    /// <summary>From lines such as <c>date-format dmy</c>. One that starts with # is a comment.</summary>
    public static ReadOptions ParseLines(string text, string file)
    {
        var given = text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Where(line => line[0] != '#')
            .Select(line => line.TrimStart('-').Split([' ', '\t', '='], 2))
            .ToLookup(parts => parts[0], parts => parts.ElementAtOrDefault(1)?.TrimStart(' ', '='));
        return
            given.Select(option => option.Key).Except(Fields.Select(field => field.Name)).FirstOrDefault()
                is { } unknown
            ? throw new RefusalException(
                $"{file}: there is no option {Cells.Quote(unknown)}. Valid choices: {string.Join(", ", Fields.Select(field => field.Name))}."
            )
            : Parse(name => string.Join(',', given[name]));
    }

    // Of a pattern such as dd/MM/yyyy HH:mm or %d.%m.%Y, only the order is in doubt.
    private static DateOrder OrderOf(string pattern) =>
        Words.Parse<DateOrder>(string.Concat(pattern.ToLowerInvariant().Where("dmy".Contains).Distinct()))
        ?? throw Not(pattern, "dmy, mdy, ymd or a pattern such as dd/MM/yyyy");

    private static string IdOf(string text) =>
        InputLimits.IsId(text)
            ? text
            : throw Not(text, $"an id, which has at most {InputLimits.LongestId} characters, on one line");

    private static List<(string, string)> MapOf(string text) =>
        [
            .. text.Split([',', ';'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(pair =>
                    pair.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } ours, { Length: > 0 } theirs]
                        ? (ours, theirs)
                        : throw Not(pair, "a pair such as close=Kurs")
                ),
        ];

    private static RefusalException Not(string text, string expected) => new($"{Cells.Quote(text)} is not {expected}.");
}

internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}
